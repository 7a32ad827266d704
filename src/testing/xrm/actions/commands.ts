import {
  type ButtonDefinition,
  type CommandDefinition,
  readRibbonXml,
  type RibbonDefinition,
  type RibbonFunction,
  type RuleCondition,
  type RuleDefinition,
} from "../../../solution/door.js";
import type { FormOptions } from "../options.js";
import { parameterValue, type CommandPlace } from "./command-parameters.js";
import { BUILT_IN_RULES, passesDeclaredRule } from "./declared-rules.js";
import { findFunction, refuseFunction } from "./script-functions.js";
import { isThenable, TIMED_OUT, withinTimeLimit } from "./time-limit.js";

export interface Button extends ButtonDefinition {
  definition: CommandDefinition | undefined;
}

export function readRibbons({ ribbonXml = [] }: FormOptions): RibbonDefinition[] {
  return [ribbonXml].flat().map((content) => readRibbonXml(content));
}

/** The buttons that the platform shows at this place. */
export function buttonsAt({ form, grid }: CommandPlace, ribbons: RibbonDefinition[]): Button[] {
  const here = grid ? (grid.subgrid ? "subgrid" : "grid") : "form";
  const table = grid?.table ?? form.options.table;
  const commands = ribbons.flatMap((ribbon) => ribbon.commands);
  return ribbons
    .flatMap((ribbon) => ribbon.buttons)
    .filter((button) => button.place === here && (button.table ?? table) === table)
    .map((button) => ({ ...button, definition: commands.find(({ id }) => id === button.command) }));
}

function commandOf({ form }: CommandPlace, { definition, command }: Button): CommandDefinition {
  return definition ?? form.notGiven(`the command ${command}, which the RibbonDiffXml does not define`);
}

/** Finds the function and its arguments, so that a mistake in either is not taken for the script's own error. */
function prepareCall(place: CommandPlace, call: RibbonFunction, buttonId?: string): () => unknown {
  const { functionName, parameters } = call;
  const script = findFunction(place.form, functionName) ?? refuseFunction(place.form, functionName);
  const values = parameters.map((parameter) => parameterValue(place, parameter, buttonId));
  return () => script(...values);
}

export async function runButton(place: CommandPlace, button: Button): Promise<void> {
  const actions = commandOf(place, button).actions.map((action) => prepareCall(place, action, button.id));
  await Promise.all(actions.map((action) => runAction(place, action)));
}

export async function runAction({ form }: CommandPlace, action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    form.report(error);
  }
}

/** A rule that fails, or has not resolved within the time limit, counts as false. */
export async function passesCustomRule(
  { form }: CommandPlace,
  rule: () => unknown,
  inverted = false,
): Promise<boolean> {
  try {
    const result = rule();
    const answer = isThenable(result) ? await withinTimeLimit(result) : result;
    return answer !== TIMED_OUT && Boolean(answer) !== inverted;
  } catch (error) {
    form.report(error);
    return false;
  }
}

/** The ids of the rules that hide the button. */
export async function failingRules(place: CommandPlace, button: Button): Promise<string[]> {
  const { displayRules, enableRules } = commandOf(place, button);
  const rules = [...displayRules, ...enableRules];
  const results = await Promise.all(rules.map((rule) => passesRule(place, rule)));
  return rules.filter((_, index) => !results[index]).map(({ id }) => id);
}

export async function passesRule(place: CommandPlace, { id, conditions }: RuleDefinition): Promise<boolean> {
  const known = conditions ?? BUILT_IN_RULES.get(id);
  return passesAll(place, known ?? place.form.notGiven(`the rule ${id}, which the RibbonDiffXml does not define`));
}

async function passesAll(place: CommandPlace, conditions: RuleCondition[]): Promise<boolean> {
  return (await Promise.all(conditions.map((condition) => passes(place, condition)))).every(Boolean);
}

async function passes(place: CommandPlace, condition: RuleCondition): Promise<boolean> {
  const { call, alternatives, inverted } = condition;
  if (call) return passesCustomRule(place, prepareCall(place, call), inverted);
  if (!alternatives) return passesDeclaredRule(place, condition) !== inverted;
  return (await Promise.all(alternatives.map((conditions) => passesAll(place, conditions)))).some(Boolean);
}
