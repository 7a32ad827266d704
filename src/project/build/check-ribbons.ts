import { shown } from "../files/read.js";
import { suggestion } from "../suggestion.js";
import type { Ribbon } from "./handlers.js";
import { findResource } from "./references.js";
import type { Resource } from "./resources.js";

/** Warns of what would leave a button hidden or dead. An id can be another solution's, so none of it is an error. */
export function checkRibbons(ribbons: Ribbon[], resources: Resource[]): string[] {
  const commandIds = ribbons.flatMap(({ commands }) => commands.map(({ id }) => id));
  const ruleIds = ribbons.flatMap(({ enableRules }) => enableRules.map(({ id }) => id));
  const undefinedIds = (noun: string, used: string[], defined: string[]): string[] =>
    used
      .filter((id) => id && !id.startsWith("Mscrm.") && !defined.includes(id))
      .map((id) => `the ${noun} ${id} is not defined in this project. ${suggestion(id, defined)}`);

  return ribbons.flatMap(({ table, file, buttons, commands, functions }) => {
    const usedCommands = buttons.map(({ command }) => command);
    const usedRules = commands.flatMap(({ enableRules }) => enableRules.map(({ id }) => id));
    const problems = [
      ...undefinedIds("command", usedCommands, commandIds),
      ...undefinedIds("enable rule", usedRules, ruleIds),
      ...buttons
        .filter((button) => button.table && button.table !== table)
        .map((button) => `the button ${button.id} is placed on ${button.table}, but the config says ${table}.`),
      ...functions
        .filter(({ library, hasPrefix }) => !hasPrefix && findResource(resources, library))
        .map(({ library }) => `write the library ${library} as $webresource:${library}.`),
    ];
    return problems.map((problem) => `${shown(file)}: ${problem}`);
  });
}
