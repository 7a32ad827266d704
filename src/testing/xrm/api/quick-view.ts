import type { Lookup, Row } from "../../dataverse/door.js";
import { gatherFacts } from "../model/column-facts.js";
import type { ControlState } from "../model/control-state.js";
import type { FormState } from "../model/form-state.js";
import { copyValue, fromRowValue } from "../model/values.js";
import { refuseName, withGaps } from "../refusals.js";
import { createCollection } from "./collection.js";

const CONTROL_GAPS = ["getLabel", "setLabel", "getVisible", "setVisible", "setDisabled", "setFocus", "getControlType"];

/** A quick view shows the row that its lookup points at. FormXml does not say which columns, so the test does. */
export function quickViewMembers(form: FormState, { name, attribute }: ControlState): object {
  const columns = new Map(Object.entries(form.options.quickViews ?? {})).get(name);
  const target = (): Lookup | undefined => (attribute?.value as Lookup[] | null | undefined)?.[0];
  const row = (): Row | undefined => {
    const lookup = target();
    if (!columns || !lookup || !form.backend?.findTable(lookup.entityType)) return undefined;
    return form.backend.knownRow(lookup.entityType, lookup.id);
  };

  const valueOf = (column: string): unknown => {
    const table = form.backend?.findTable(target()?.entityType ?? "");
    if (!table) return null;
    const metadata = table.columns.get(column) ?? refuseName(`column of ${table.name}`, column, table.columns.keys());
    return copyValue(fromRowValue(gatherFacts(column, metadata, [], []), row()?.[column]), form.spellId);
  };
  const toControl = (column: string): Xrm.Controls.Control => {
    const getName = (): string => column;
    const members = {
      getName,
      getDisabled: () => true,
      getAttribute: () => ({ getName, getValue: () => valueOf(column) }),
    };
    return withGaps(form, "a quick view's control", members, CONTROL_GAPS);
  };
  const listControls = (): Xrm.Controls.Control[] => {
    if (!columns) form.notGiven(`the columns of the quick view ${name}. Pass them to createForm in quickViews.`);
    return row() ? columns.map(toControl) : [];
  };

  return {
    isLoaded: () => row() !== undefined,
    getControl: createCollection(form, listControls, (control) => control.getName()).get,
    // Every read is of the stored row, so there is nothing to fetch again.
    refresh: () => form.changed(),
  };
}
