import { type CommandDefinition, leavesOf, type RuleCondition } from "../../../../solution/door.js";
import type { Lookup } from "../../../../testing/dataverse/door.js";
import {
  type AttributeState,
  BUILT_IN_RULES,
  type CommandPlace,
  type FormValue,
  passesDeclaredRule,
} from "../../../../testing/xrm/door.js";
import type { MadeUpInput } from "../made-up-input.js";

const OF_FORM = ["FormStateRule", "ValueRule"];
const OF_PLACE = ["EntityRule", "FormEntityContextRule"];
/** The conditions that decide whether a script's rule is reached. Others, such as privileges, count as met. */
const GUARDS = [...OF_FORM, ...OF_PLACE, "SelectionCountRule", "CrmClientTypeRule", "CrmOfflineAccessStateRule"];
/** Ribbon editors hide a button with it. */
const NEVER_SHOWN = "Mscrm.HideOnModern";
/** How many rows to select, the likeliest first. */
const SELECTIONS = [1, 0, 2, 3];
const MOST_SELECTIONS = 3;
/** As a `FormStateRule` names them, the likeliest first. */
const FORM_STATES = ["Existing", "Create", "Disabled", "ReadOnly"] as const;

export type RowState = (typeof FORM_STATES)[number];

type Test = (condition: RuleCondition) => boolean;

function conditionsOf({ displayRules, enableRules }: CommandDefinition): RuleCondition[] {
  return [...displayRules, ...enableRules].flatMap(({ id, conditions }) => conditions ?? BUILT_IN_RULES.get(id) ?? []);
}

function passAll(conditions: RuleCondition[], test: Test): boolean {
  return conditions.every((item) => item.alternatives?.some((all) => passAll(all, test)) ?? test(item));
}

function isHomeGrid({ grid }: CommandPlace): boolean {
  return grid !== undefined && !grid.subgrid;
}

/** A test that only conditions of those types can fail. */
function testAt(place: CommandPlace, types: string[]): Test {
  return (condition) => {
    if (!types.includes(condition.type)) return true;
    if (isHomeGrid(place) && OF_FORM.includes(condition.type)) return false;
    return passesDeclaredRule(place, condition) !== condition.inverted;
  };
}

export function passesGuards(place: CommandPlace, command: CommandDefinition): boolean {
  const isHidden = [...command.displayRules, ...command.enableRules].some(({ id }) => id === NEVER_SHOWN);
  return !isHidden && passAll(conditionsOf(command), testAt(place, GUARDS));
}

/** Whether its rules let the command show here at all. One that is `alsoOnForm` may ask for a form to stay off a grid. */
export function belongsAt(place: CommandPlace, command: CommandDefinition, alsoOnForm: boolean): boolean {
  const types = alsoOnForm && isHomeGrid(place) ? [...OF_PLACE, ...OF_FORM] : OF_PLACE;
  return passAll(conditionsOf(command), testAt(place, types));
}

/** Whether an `OrRule` is decided without that call: by an earlier alternative, or by a guard beside the call. */
export function isBypassed(place: CommandPlace, conditions: RuleCondition[], call: RuleCondition): boolean {
  const mayHold = testAt(place, GUARDS);
  const surelyHolds: Test = (condition) => !condition.call && mayHold(condition);
  return conditions.some(({ alternatives = [] }) => {
    const index = alternatives.findIndex((all) => leavesOf(all).includes(call));
    if (index < 0) return false;
    return (
      !passAll(alternatives[index]!, mayHold) || alternatives.slice(0, index).some((all) => passAll(all, surelyHolds))
    );
  });
}

/** A rule that is not evaluated here, and that may hide the command where there is no stored row to act on. */
export function unknownGuardOf({ displayRules, enableRules }: CommandDefinition): string | undefined {
  return [...displayRules, ...enableRules].find(({ id, conditions }) =>
    conditions ? leavesOf(conditions).some(({ type }) => type === "RecordPrivilegeRule") : !BUILT_IN_RULES.has(id),
  )?.id;
}

/** The state in which a form shows the command. */
export function stateFor(command: CommandDefinition): RowState {
  const fits = (state: RowState): boolean =>
    passAll(
      conditionsOf(command),
      ({ type, attributes, inverted }) => type !== "FormStateRule" || (attributes.State === state) !== inverted,
    );
  return FORM_STATES.find(fits) ?? "Existing";
}

/** The selections among `rows` with which a grid shows the command, or else the likeliest. */
export function selectionsFor({ form, grid }: CommandPlace, command: CommandDefinition, rows: Lookup[]): Lookup[][] {
  if (!grid) return [[]];
  const isAllowed = (selected: Lookup[]): boolean => {
    grid.selected = selected;
    return passAll(conditionsOf(command), testAt({ form, grid }, ["SelectionCountRule"]));
  };
  const allowed = SELECTIONS.filter((count) => count <= rows.length)
    .map((count) => rows.slice(0, count))
    .filter(isAllowed);
  grid.selected = [];
  return allowed.length > 0 ? allowed.slice(0, MOST_SELECTIONS) : [rows.slice(0, 1)];
}

/** Gives columns the values that the command waits for, as if the row had come with them. Returns the way back. */
export function meetValueRules(place: CommandPlace, command: CommandDefinition, input: MadeUpInput): () => void {
  const conditions = conditionsOf(command);
  const rules = leavesOf(conditions).filter(({ type }) => type === "ValueRule");
  const attributeOf = ({ attributes }: RuleCondition): AttributeState | undefined =>
    place.form.attributes.get(attributes.Field ?? "");
  const before = new Map<AttributeState, FormValue>();
  // A column whose turn is still to come may yet get its value.
  const isOpen = (rule: RuleCondition): boolean => ![...before.keys()].some((item) => item === attributeOf(rule));
  const holds = testAt(place, ["ValueRule"]);
  for (const attribute of new Set(rules.flatMap((rule) => attributeOf(rule) ?? []))) {
    const own = rules.filter((rule) => attributeOf(rule) === attribute);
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
      if (passAll(conditions, (rule) => isOpen(rule) || holds(rule))) break;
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
