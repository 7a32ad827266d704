import type { CommandDefinition, RuleCondition } from "../../../../solution/door.js";
import {
  type AttributeState,
  BUILT_IN_RULES,
  type CommandPlace,
  type FormValue,
  passesDeclaredRule,
} from "../../../../testing/xrm/door.js";
import type { MadeUpInput } from "../made-up-input.js";

/** The conditions that decide whether a script's rule is reached. Others, such as privileges, count as met. */
const GUARDS = ["FormStateRule", "SelectionCountRule", "ValueRule", "CrmClientTypeRule", "CrmOfflineAccessStateRule"];
const OF_FORM = ["FormStateRule", "ValueRule"];
/** Ribbon editors hide a button with it. */
const NEVER_SHOWN = "Mscrm.HideOnModern";
/** How many rows to select, the likeliest first. */
const SELECTIONS = [1, 0, 2, 3];
/** As a `FormStateRule` names them, the likeliest first. */
const FORM_STATES = ["Existing", "Create", "Disabled", "ReadOnly"] as const;

export type RowState = (typeof FORM_STATES)[number];

function guardsOf({ displayRules, enableRules }: CommandDefinition, type?: string): RuleCondition[] {
  return [...displayRules, ...enableRules]
    .flatMap(({ id, conditions }) => conditions ?? BUILT_IN_RULES.get(id) ?? [])
    .filter((condition) => (type ? condition.type === type : GUARDS.includes(condition.type)));
}

function holds(place: CommandPlace, condition: RuleCondition): boolean {
  const hasNoForm = place.grid !== undefined && !place.grid.subgrid;
  if (hasNoForm && OF_FORM.includes(condition.type)) return false;
  return passesDeclaredRule(place, condition) !== condition.inverted;
}

export function passesGuards(place: CommandPlace, command: CommandDefinition): boolean {
  const isHidden = [...command.displayRules, ...command.enableRules].some(({ id }) => id === NEVER_SHOWN);
  return !isHidden && guardsOf(command).every((condition) => holds(place, condition));
}

/** The state in which a form shows the command. */
export function stateFor(command: CommandDefinition): RowState {
  const rules = guardsOf(command, "FormStateRule");
  const fits = (state: RowState): boolean =>
    rules.every(({ attributes, inverted }) => (attributes.State === state) !== inverted);
  return FORM_STATES.find(fits) ?? "Existing";
}

/** Selects as many of `rows` as the command asks for. */
export function selectFor(
  place: CommandPlace,
  command: CommandDefinition,
  rows: NonNullable<CommandPlace["grid"]>["selected"],
): void {
  const { grid } = place;
  if (!grid) return;
  for (const count of SELECTIONS) {
    grid.selected = rows.slice(0, count);
    if (guardsOf(command, "SelectionCountRule").every((rule) => holds(place, rule))) return;
  }
}

/** Gives columns the values that the command waits for, as if the row had come with them. Returns the way back. */
export function meetValueRules(place: CommandPlace, command: CommandDefinition, input: MadeUpInput): () => void {
  const rules = guardsOf(command, "ValueRule");
  const before = new Map<AttributeState, FormValue>();
  for (const attribute of new Set(
    rules.flatMap(({ attributes }) => place.form.attributes.get(attributes.Field ?? "") ?? []),
  )) {
    const own = rules.filter(({ attributes }) => attributes.Field === attribute.name);
    before.set(attribute, attribute.value);
    const candidates = [
      attribute.value,
      ...own.map(({ attributes }) => readValue(attribute, attributes.Value ?? "")),
      ...(attribute.facts.type === "boolean" ? [true, false] : []),
      ...(attribute.facts.type === "choice" ? (attribute.facts.options ?? []).map(({ value }) => value) : []),
      input.valueFor(attribute),
      null,
    ];
    for (const value of candidates) {
      attribute.value = value;
      if (own.every((rule) => holds(place, rule))) break;
    }
  }
  return () => before.forEach((value, attribute) => (attribute.value = value));
}

function readValue({ facts: { type } }: AttributeState, text: string): FormValue {
  if (text === "null") return null;
  if (type === "text" || type === "memo") return text;
  return ["choice", "integer", "decimal", "double", "money"].includes(type ?? "") && /^-?[\d.]+$/.test(text)
    ? Number(text)
    : null;
}
