import type { CommandDefinition, RibbonDefinition, RuleCondition, RuleDefinition } from "../../../../solution/door.js";
import { buttonsAt, type CommandPlace, passesRule, readRibbons } from "../../../../testing/xrm/door.js";
import type { Visit } from "../visit.js";
import type { Libraries } from "./libraries.js";

/** Microsoft's commands on a form, to which a solution may add rules without adding a button. */
const FORM_COMMAND = /^Mscrm\.(Form\.|.*Primary)/;
/** The conditions that decide whether a script's rule is reached. Others, such as privileges, count as met. */
const GUARDS = ["FormStateRule", "SelectionCountRule", "ValueRule", "CrmClientTypeRule", "CrmOfflineAccessStateRule"];
const BUILT_IN_GUARD = /^Mscrm\.(SelectionCount(ExactlyOne|AtLeastOne)|FormStateNotNew)$/;
const SKIPPED = "An earlier rule of the command is false here, so the platform may skip this one.";

const ribbonsByVisit = new WeakMap<Visit, RibbonDefinition[]>();

/** Evaluates the custom rules of the commands on the form and above its subgrids, and looks for their actions. */
export async function evaluateRibbon(visit: Visit, libraries: Libraries): Promise<void> {
  const { form } = visit;
  if (!ribbonsByVisit.has(visit)) ribbonsByVisit.set(visit, readRibbons(form.options));
  const ribbons = ribbonsByVisit.get(visit)!;
  if (form.options.quickCreate) return;

  const ofTable = visit.subject.contents.ribbons.filter(({ table }) => table === form.options.table);
  const overridden = ribbons
    .flatMap(({ commands }) => commands)
    .filter(({ id }) => FORM_COMMAND.test(id) && ofTable.some(({ xml }) => xml.includes(`"${id}"`)));
  for (const command of new Set([...commandsAt({ form }, ribbons), ...overridden]))
    await evaluateCommand(visit, libraries, { form }, command);

  for (const { grid, shown } of form.controls.values()) {
    if (!grid?.rows?.length || !shown) continue;
    grid.selected = grid.rows.slice(0, 1);
    for (const command of commandsAt({ form, grid }, ribbons))
      await evaluateCommand(visit, libraries, { form, grid }, command);
    grid.selected = [];
  }
}

function commandsAt(place: CommandPlace, ribbons: RibbonDefinition[]): CommandDefinition[] {
  return buttonsAt(place, ribbons).flatMap(({ definition }) => definition ?? []);
}

function leavesOf(conditions: RuleCondition[] = []): RuleCondition[] {
  return conditions.flatMap((condition) =>
    condition.alternatives ? leavesOf(condition.alternatives.flat()) : condition,
  );
}

async function evaluateCommand(
  visit: Visit,
  libraries: Libraries,
  place: CommandPlace,
  { id, displayRules, enableRules, actions }: CommandDefinition,
): Promise<void> {
  const rules = [...displayRules, ...enableRules];
  for (const rule of rules) if (!(await passesGuards(place, rule))) return;

  let doubt: string | undefined;
  for (const rule of enableRules) {
    for (const condition of leavesOf(rule.conditions)) {
      const { call } = condition;
      if (!call) continue;
      const evaluate = async (): Promise<void> => {
        libraries.load([call.library]);
        if (!libraries.requireFunction(call)) return;
        if (!(await passesRule(place, { ...rule, conditions: [condition] }))) doubt = SKIPPED;
      };
      await visit.step(`the enable rule ${rule.id}`, evaluate, doubt);
    }
  }
  const own = actions.filter(({ library }) => visit.subject.resources.find(library));
  if (own.length === 0) return;
  const findActions = (): void => {
    libraries.load(own.map(({ library }) => library));
    for (const action of own) libraries.requireFunction(action);
  };
  await visit.step(`the command ${id}`, findActions, doubt && "Its button is hidden here.");
}

async function passesGuards(place: CommandPlace, rule: RuleDefinition): Promise<boolean> {
  if (!rule.conditions) return !BUILT_IN_GUARD.test(rule.id) || passesRule(place, rule);
  return passesRule(place, { ...rule, conditions: rule.conditions.filter(({ type }) => GUARDS.includes(type)) });
}
