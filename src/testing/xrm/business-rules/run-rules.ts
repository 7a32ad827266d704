import { allSteps, type RuleAction } from "../../../solution/door.js";
import type { AttributeState } from "../model/attribute-state.js";
import type { BusinessRule } from "../model/business-rule.js";
import type { ControlState } from "../model/control-state.js";
import type { FormState } from "../model/form-state.js";
import { bareId, copyValue, type FormValue } from "../model/values.js";
import { chosenActions, evaluate } from "./evaluate.js";

/** Runs the form's business rules in their order. A value that one sets raises no OnChange. */
export function runBusinessRules(form: FormState, isDue: (rule: BusinessRule) => boolean = () => true): void {
  const rules = form.businessRules.filter((rule) => rule.absentColumns.length === 0 && isDue(rule));
  for (const rule of rules) {
    // Unlike its other actions, a rule's error lasts only while its condition holds.
    for (const step of allSteps(rule.steps)) {
      if (step.kind === "error") for (const field of fieldsOf(form, step.column)) field.notifications.delete(rule.name);
    }
    for (const action of chosenActions(form, rule.steps)) act(form, rule, action);
  }
  if (rules.length > 0) form.changed();
}

function fieldsOf(form: FormState, column: string): ControlState[] {
  return form.allControls.filter(({ isField, attribute }) => isField && attribute?.name === column);
}

function act(form: FormState, { name: rule }: BusinessRule, action: RuleAction): void {
  if (action.kind === "next-stage") return;
  const attribute = form.attribute(action.column);
  const fields = fieldsOf(form, action.column);
  const set = (changes: Partial<ControlState>): void => fields.forEach((field) => Object.assign(field, changes));
  switch (action.kind) {
    case "show":
      return set({ visible: action.visible, hiddenBy: action.visible ? undefined : rule });
    case "lock":
      return set({ disabledByScript: action.locked, lockedBy: action.locked ? rule : undefined });
    case "require":
      attribute.required = action.level;
      attribute.requiredBy = action.level === "none" ? undefined : rule;
      return;
    case "error":
      for (const { name, notifications } of fields) {
        notifications.set(rule, { id: rule, message: action.message, level: "ERROR", control: name });
      }
      return;
    default: {
      const takesDefault = form.id === "" && (attribute.value === null || !attribute.dirty);
      if (action.kind === "default" && !takesDefault) return;
      attribute.value = fit(attribute, evaluate(form, action.value) as FormValue);
    }
  }
}

/** A rule's literals and sums are not in the column's own type. */
function fit({ facts: { type, precision } }: AttributeState, value: FormValue): FormValue {
  if (typeof value !== "number") return copyValue(value, bareId);
  if (type === "boolean") return value !== 0;
  if (type === "choices") return [value];
  if (type === "text" || type === "memo") return String(value);
  const digits = type === "integer" ? 0 : precision;
  return digits === undefined ? value : Number(value.toFixed(digits));
}
