import type { Command } from "commander";
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { z } from "zod";
import {
  check,
  CONFIG_FILE,
  GENERATED_FILES,
  generateTypes,
  loadProject,
  prefixSchema,
  shown,
  uniqueNameSchema,
  writeFiles,
} from "../../project/door.js";
import { filesFor, readExisting, summaryOf } from "../init/from-solutions.js";
import { extendPackageJson } from "../init/package-json.js";
import { capitalised, type Names, templateFiles } from "../init/template.js";
import type { Terminal } from "../terminal.js";
import { messageOf, type Publisher, UserError } from "../../solution/door.js";
import { examples } from "./options.js";

/** Files of which the user's own will do. */
const REPLACEABLE = [".gitignore", "tsconfig.json"];

/** That of every environment's default publisher. */
const DEFAULT_PREFIX = "new";

interface InitFlags extends Partial<Names> {
  from?: string[];
  yes?: boolean;
}

/** The solution's prefix, unless a new solution could not have it, as with Microsoft's own. */
function proposedPrefix({ prefix }: Publisher, terminal: Terminal): string {
  if (prefixSchema.safeParse(prefix).success) return prefix;
  const problem = prefix
    ? `The solution's prefix "${prefix}" cannot be yours, which needs 2 to 8 letters and digits, a letter first, and not "mscrm" at the start.`
    : "The solution names no publisher's prefix.";
  terminal.warn(`warning: ${problem} The default is "${DEFAULT_PREFIX}" instead; --prefix gives another.`);
  return DEFAULT_PREFIX;
}

async function askNames(flags: InitFlags, terminal: Terminal, known?: Publisher): Promise<Names> {
  async function answer(key: keyof Names, label: string, schema: z.ZodString, fallback?: string): Promise<string> {
    if (flags[key] !== undefined || flags.yes || !terminal.ask) {
      const value = flags[key] ?? fallback;
      if (value === undefined) throw new UserError(`The ${label} is missing. Pass it, such as --${key} fab.`);
      return check(schema, value, `--${key}`);
    }
    for (;;) {
      const typed = await terminal.ask(`${capitalised(label)}${fallback ? ` (${fallback})` : ""}: `);
      try {
        return check(schema, typed.trim() || fallback || "", `The ${label}`);
      } catch (error) {
        terminal.warn(messageOf(error));
      }
    }
  }

  const proposed = known && flags.prefix === undefined ? proposedPrefix(known, terminal) : undefined;
  // The prefix goes into logical names, which are in lower case.
  const prefix = (await answer("prefix", "publisher's prefix", prefixSchema, proposed)).toLowerCase();
  // An old or a default publisher can have a name that a new solution could not.
  const publisher = (prefix === known?.prefix.toLowerCase() && uniqueNameSchema.safeParse(known.name).data) || prefix;
  return {
    prefix,
    publisher: await answer("publisher", "publisher's unique name", uniqueNameSchema, publisher),
    solution: await answer("solution", "solution's unique name", uniqueNameSchema, `${capitalised(prefix)}Scripts`),
  };
}

async function init(folder: string, flags: InitFlags, terminal: Terminal): Promise<void> {
  const exists = (file: string): boolean => existsSync(join(folder, file));
  if (exists(CONFIG_FILE)) {
    throw new UserError(`${shown(join(folder, CONFIG_FILE))} exists already. For a new project, name another folder.`);
  }
  const existing = flags.from && readExisting(flags.from);
  for (const line of existing ? summaryOf(existing) : []) terminal.print(line);
  for (const { message } of existing?.sources.problems ?? []) terminal.warn(`warning: ${message}`);
  const names = await askNames(flags, terminal, existing?.leading.publisher);
  const files = existing ? filesFor(folder, names, existing) : templateFiles(names);
  const kept = REPLACEABLE.filter(exists);
  for (const file of kept) files.delete(file);
  const inTheWay = [...files.keys(), ...GENERATED_FILES.map((file) => `generated/${file}`)].filter(exists);
  if (inTheWay.length > 0) {
    throw new UserError(`init would overwrite ${inTheWay.join(", ")}, so it wrote nothing. Name another folder.`);
  }
  const { text, notes } = extendPackageJson(join(folder, "package.json"), `${names.prefix}-scripts`);
  files.set("package.json", text);
  writeFiles(folder, files);
  const project = loadProject(folder);
  writeFiles(project.generated, generateTypes(project).files);

  for (const file of files.keys()) terminal.print(`Wrote ${shown(join(folder, file))}`);
  terminal.print(`Wrote ${shown(project.generated)}`);
  for (const note of [...kept.map((file) => `Kept your ${file}.`), ...notes]) terminal.print(note);
  const place = shown(folder) === "." ? "" : `, in ${shown(folder)}`;
  terminal.print(`\nNext${place}:\n  npm install\n  npm test\n  npm start`);
}

export function addInitCommand(program: Command, terminal: Terminal): void {
  program
    .command("init")
    .description("start a project: a form script, its spec, a form and sample rows")
    .argument("[folder]", "where to put it", ".")
    .option("--from <zip or folder...>", "start from your solutions instead: exported zips, or folders with solutions")
    .option("--prefix <prefix>", "your publisher's prefix, such as fab")
    .option("--publisher <name>", "your publisher's unique name (default: the prefix)")
    .option("--solution <name>", "the solution's unique name (default: <Prefix>Scripts)")
    .option("-y, --yes", "ask nothing, and take the defaults")
    .addHelpText(
      "after",
      examples("formwright init", "formwright init crm --prefix fab --yes", "formwright init --from Depots.zip --yes"),
    )
    .action((folder: string, flags: InitFlags) => init(folder, flags, terminal));
}
