import {
  blamingUser,
  type CommandDefinition,
  type FormPart,
  readFormXml,
  readRibbonXml,
  type RibbonDefinition,
  type RibbonFunction,
  ruleCalls,
} from "../../../../solution/door.js";
import type { Contents } from "../../../sources/contents.js";

/** Where Microsoft's own commands are, to which a solution may add rules without adding a button. */
const BUILT_IN_PLACES = [
  ["subgrid", /^Mscrm\..*SubGrid/i],
  ["form", /^Mscrm\.(Form\.|.*Primary)/],
  ["grid", /^Mscrm\.(HomepageGrid\.|.*(Selected|FromGrid))/],
] as const;

/** A command that calls scripts, at one of the places where it shows. */
export interface PlacedCommand {
  command: CommandDefinition;
  /** "elsewhere" is above a subgrid of another form. */
  place: "form" | "grid" | "subgrid" | "elsewhere";
  /** The name of the subgrid's control. */
  subgrid?: string;
  /** Whether no button says where it is, as for a menu's command or one that is left over. */
  isGuess?: boolean;
}

/** A guess may as well be above a subgrid, and so keeps its form. */
export function isOnHomeGrid({ place, isGuess }: PlacedCommand): boolean {
  return place === "grid" && !isGuess;
}

export function callsOf({ enableRules, actions }: CommandDefinition): RibbonFunction[] {
  return [...ruleCalls(enableRules), ...actions];
}

/** The commands of the form's table, and those above its subgrids. */
export function placeCommands({ ribbons }: Contents, part: FormPart): PlacedCommand[] {
  if (part.type === "quickCreate") return [];
  const commandsOf = (table: string | undefined): PlacedCommand[] =>
    placeWithin(
      ribbons
        .filter((ribbon) => table && ribbon.table === table)
        .map(({ xml, file }) => blamingUser(() => readRibbonXml(xml), file)),
    );
  const subgrids = readFormXml(part.xml).controls.filter(({ kind }) => kind === "subgrid");
  return [
    ...commandsOf(part.table).map((item) =>
      item.place === "subgrid" ? { ...item, place: "elsewhere" as const } : item,
    ),
    ...subgrids.flatMap(({ name, parameters }) =>
      commandsOf(parameters.get("TargetEntityType"))
        .filter(({ place }) => place === "subgrid")
        .map((item) => ({ ...item, subgrid: name })),
    ),
  ];
}

function placeWithin(ribbons: RibbonDefinition[]): PlacedCommand[] {
  const buttons = ribbons.flatMap((ribbon) => ribbon.buttons);
  const commands = ribbons
    .flatMap((ribbon) => ribbon.commands)
    .filter((command, index, all) => all.findIndex(({ id }) => id === command.id) === index);
  return commands.flatMap((command): PlacedCommand[] => {
    const calls = callsOf(command);
    if (calls.length === 0) return [];
    const builtIn = BUILT_IN_PLACES.find(([, pattern]) => pattern.test(command.id));
    const places = new Set([
      ...buttons.flatMap(({ place, command: id }) => (id === command.id && place !== "other" ? place : [])),
      ...(builtIn ? [builtIn[0]] : []),
    ]);
    if (places.size > 0) return [...places].map((place) => ({ command, place }));
    const usesGrid = calls.some(({ parameters }) =>
      parameters.some((item) => "crm" in item && item.crm.includes("Selected")),
    );
    return [{ command, place: usesGrid ? "grid" : "form", isGuess: true }];
  });
}
