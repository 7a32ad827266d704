import type { RibbonDefinition } from "../../solution/door.js";
import { parameterValue, type CommandPlace } from "./actions/command-parameters.js";
import {
  buttonsAt,
  failingRules,
  passesCustomRule,
  passesRule,
  runAction,
  runButton,
  type Button,
} from "./actions/commands.js";
import type { ScriptFunction } from "./model/handler-list.js";
import { refuseName } from "./refusals.js";
import type { CommandBar, CommandOptions } from "./mock-form.js";
import type { VerbRunner } from "./verb-runner.js";

/** The verbs of a form's or a grid's command bar. They wait for `ready`, if given: a grid must have its rows. */
export function createCommandBar(
  place: CommandPlace,
  ribbons: RibbonDefinition[],
  verbs: VerbRunner,
  ready?: Promise<void>,
): CommandBar {
  const findButton = (name: string): Button | undefined =>
    buttonsAt(place, ribbons).find(({ label, id, command }) => [label, id, command].includes(name));
  const refuseButton = (name: string): never =>
    refuseName(
      "button here named",
      name,
      buttonsAt(place, ribbons).map(({ label, id }) => `${label} (${id})`),
    );

  const bind = (script: unknown, options: CommandOptions | undefined): (() => unknown) => {
    const parameters = options?.parameters ?? [place.grid ? "SelectedControl" : "PrimaryControl"];
    const values = parameters.map((item) => parameterValue(place, typeof item === "string" ? { crm: item } : item));
    return () => (script as ScriptFunction)(...values);
  };

  return {
    run: (command, options) =>
      verbs.start(options, async () => {
        if (ready) await ready;
        if (typeof command !== "string") return runAction(place, bind(command, options));
        const button = findButton(command) ?? refuseButton(command);
        const failing = await failingRules(place, button);
        if (failing.length > 0) throw new Error(`The button ${button.label} is hidden by ${failing.join(" and ")}.`);
        return runButton(place, button);
      }),

    // A rule that has run out of time may leave a request behind, which is no reason to wait.
    isEnabled: (rule, options) =>
      verbs.complete({ wait: false }, async () => {
        if (ready) await ready;
        if (typeof rule !== "string") return passesCustomRule(place, bind(rule, options));
        const defined = ribbons.flatMap(({ enableRules }) => enableRules).find(({ id }) => id === rule);
        if (defined) return passesRule(place, defined);
        return (await failingRules(place, findButton(rule) ?? refuseButton(rule))).length === 0;
      }),
  };
}
