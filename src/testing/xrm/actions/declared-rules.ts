import type { RuleCondition } from "../../../solution/door.js";
import type { CommandPlace } from "./command-parameters.js";

const rule = (type: string, attributes: Record<string, string>, inverted = false): RuleCondition[] => [
  { type, attributes, inverted },
];

/** Microsoft's own rules that ribbons most often refer to. The simulated user holds every privilege. */
export const BUILT_IN_RULES: ReadonlyMap<string, RuleCondition[]> = new Map([
  ["Mscrm.SelectionCountExactlyOne", rule("SelectionCountRule", { Minimum: "1", Maximum: "1" })],
  ["Mscrm.SelectionCountAtLeastOne", rule("SelectionCountRule", { Minimum: "1" })],
  ["Mscrm.FormStateNotNew", rule("FormStateRule", { State: "Create" }, true)],
  ["Mscrm.CanWritePrimary", rule("FormStateRule", { State: "ReadOnly" }, true)],
  ["Mscrm.NotOffline", rule("CrmOfflineAccessStateRule", { State: "Offline" }, true)],
]);

const FORM_STATES = ["", "Create", "Existing", "ReadOnly", "Disabled"];

/** Evaluates a rule that needs no script. */
export function passesDeclaredRule({ form, grid }: CommandPlace, { type, attributes }: RuleCondition): boolean {
  switch (type) {
    case "SelectionCountRule": {
      const count = grid?.selected.length ?? 0;
      return count >= Number(attributes.Minimum ?? 0) && count <= Number(attributes.Maximum ?? Infinity);
    }
    case "FormStateRule":
      return attributes.State === FORM_STATES[form.formContext.ui.getFormType()];
    case "ValueRule": {
      const value = form.attributes.get(attributes.Field ?? "")?.value;
      if (value === undefined) return attributes.Default === "true";
      return attributes.Value === String(value) || (typeof value === "boolean" && attributes.Value === `${+value}`);
    }
    case "EntityRule": {
      const context = grid ? (grid.subgrid ? "SubGridStandard" : "HomePageGrid") : "Form";
      const usesGrid = grid && (attributes.AppliesTo === "SelectedEntity" || !grid.subgrid);
      const table = usesGrid ? grid.table : form.options.table;
      return (attributes.Context ?? context) === context && (attributes.EntityName ?? table) === table;
    }
    case "FormEntityContextRule":
      return (!grid || grid.subgrid !== undefined) && attributes.EntityName === form.options.table;
    case "CrmClientTypeRule":
      return attributes.Type === "Web";
    case "CrmOfflineAccessStateRule":
      return attributes.State === (form.device ? "Offline" : "Online");
    default:
      return form.notSimulated(`the ribbon rule ${type}`);
  }
}
