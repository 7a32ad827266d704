import type { ChoiceOption, Lookup } from "../../dataverse/door.js";
import type { AttributeState } from "../model/attribute-state.js";
import type { ControlState } from "../model/control-state.js";
import type { FormState } from "../model/form-state.js";
import { checkValue, fromRowValue, isSameValue, UNRESOLVED_ADDRESS, type FormValue } from "../model/values.js";
import { refuseName } from "../refusals.js";
import { fireOnChange } from "./events.js";

/** A control by its name, or by its column's where that is only in the header or the process flow. */
export function findField(form: FormState, name: string): ControlState {
  const attribute = form.attributes.get(name);
  return form.controls.get(name) ?? (attribute && form.fieldsOf(attribute)[0]) ?? form.control(name);
}

/** The control's attribute, if a user could change it there. */
export function requireEditable(control: ControlState): AttributeState {
  const { name, attribute, lock } = control;
  if (!attribute || !control.isField) throw new Error(`${name} is a ${control.definition.kind} and takes no value.`);
  if (lock) throw new Error(`${name} is disabled: ${lock}.`);
  if (attribute.submitMode === "never") throw new Error(`${name} cannot be edited: its submit mode is "never".`);
  if (control.hiddenBy) throw new Error(`${name} is hidden by the business rule "${control.hiddenBy}".`);
  if (!control.shown) throw new Error(`${name} is hidden${control.drawn ? " with its section or tab" : ""}.`);
  return attribute;
}

/** Does what a user does in a control, and refuses what a user cannot do. */
export function enterValue(form: FormState, control: ControlState, input: unknown): void {
  if (form.closed) throw new Error(`${control.name} cannot be changed: the form is closed.`);
  const attribute = requireEditable(control);
  const value = readInput(attribute, control.options, input);
  if (control.lookup) for (const lookup of (value ?? []) as Lookup[]) completeLookup(form, control, lookup);
  if (isSameValue(value, attribute.value)) return;
  form.update(attribute, { value });
  fireOnChange(form, attribute);
}

/** The value for what a user enters, where `offered` are a choice's options on show. */
export function readInput(
  attribute: AttributeState,
  offered: readonly ChoiceOption[] | undefined,
  input: unknown,
): FormValue {
  const { name, facts } = attribute;
  const isChoice = facts.type === "choice" || facts.type === "choices";
  const value = checkValue(facts, isChoice ? chooseOptions(name, offered, input) : fromRowValue(facts, input));
  checkLimits(attribute, value);
  return value;
}

function chooseOptions(name: string, options: readonly ChoiceOption[] | undefined, input: unknown): unknown {
  if (!options || input === null || input === undefined) return input;
  const choose = (wanted: unknown): number =>
    options.find(({ value, label }) => wanted === value || wanted === label)?.value ??
    refuseName(
      `option of ${name}`,
      wanted,
      options.map(({ value, label }) => `${label} (${value})`),
    );
  return Array.isArray(input) ? input.map(choose) : choose(input);
}

function checkLimits({ name, facts }: AttributeState, value: FormValue): void {
  const { maxLength = Infinity, min = -Infinity, max = Infinity } = facts;
  if (typeof value === "string" && value.length > maxLength) {
    throw new RangeError(`${name} takes at most ${maxLength} characters, not ${value.length}.`);
  }
  if (typeof value === "number" && (value < min || value > max)) {
    throw new RangeError(`${name} takes a number from ${min} to ${max}, not ${value}.`);
  }
}

/** A row that a user picks always comes with its name. */
function completeLookup(form: FormState, control: ControlState, lookup: Lookup): void {
  const { entityType, id } = lookup;
  const targets = control.lookup?.targets;
  if (targets?.length && !targets.includes(entityType) && entityType !== UNRESOLVED_ADDRESS) {
    throw new Error(`${control.name} offers no ${entityType}, only ${targets.join(", ")}.`);
  }
  const nameColumn = form.backend?.findTable(entityType)?.primaryName;
  if (lookup.name !== undefined || !nameColumn) return;
  const name = form.backend?.knownRow(entityType, id)?.[nameColumn];
  if (typeof name === "string") lookup.name = name;
}
