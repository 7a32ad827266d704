import { relative, resolve } from "node:path";
import {
  type Files,
  prefixSchema,
  readForms,
  readSources,
  shown,
  type Sources,
  toJsonFile,
} from "../../project/door.js";
import { grouped, type MergedForm, ownHandlers, type SolutionSource, UserError } from "../../solution/door.js";
import { type Names, templateFiles } from "./template.js";

/** Of the template, what has nothing to do with its made-up tables. */
const SETTINGS_FILES = [".gitignore", "tsconfig.json"];

/** What `init --from` has found. */
export interface Existing {
  paths: string[];
  sources: Sources;
  forms: MergedForm[];
  /** The solution that the project takes its publisher and language from. */
  leading: SolutionSource;
}

function hasHandlers({ definition }: MergedForm): boolean {
  return ownHandlers(definition).length > 0;
}

/** The team's own solutions are unmanaged, and those that it has bought are not. Then the commonest publisher wins. */
function leadingOf(solutions: SolutionSource[]): SolutionSource {
  const published = solutions.filter(({ publisher }) => publisher.prefix);
  const unmanaged = published.filter(({ isManaged }) => !isManaged);
  const usable = unmanaged.filter(({ publisher }) => prefixSchema.safeParse(publisher.prefix).success);
  const candidates = [usable, unmanaged, published, solutions].find(({ length }) => length)!;
  const byPublisher = [...grouped(candidates, ({ publisher }) => publisher.prefix).values()];
  return byPublisher.reduce((most, next) => (next.length >= most.length ? next : most)).at(-1)!;
}

export function readExisting(from: string[]): Existing {
  const paths = [...new Set(from.map((path) => resolve(path)))];
  const leading = leadingOf(readSources({ sources: paths }).sources);
  const sources = readSources({ sources: paths, language: leading.language });
  const { tables, webResources, problems } = sources;
  const refusal = problems.find(({ file }) => paths.includes(file));
  const isEmpty = tables.length + sources.forms.length + webResources.length === 0;
  if (refusal || (isEmpty && problems.length > 0)) throw new UserError((refusal ?? problems[0]!).message);
  const forms = readForms([], sources.forms, [leading.language]).filter(({ type }) => type !== "quickView");
  return { paths, sources, forms, leading };
}

function configText(folder: string, names: Names, { paths, leading: { publisher, language } }: Existing): string {
  const { displayName, optionPrefix = 0 } = names.publisher === publisher.name ? publisher : {};
  const fromFolder = (path: string): string => relative(folder, path).replaceAll("\\", "/") || ".";
  return toJsonFile({
    formatVersion: 1,
    publisher: {
      name: names.publisher,
      displayName: displayName?.slice(0, 256),
      prefix: names.prefix,
      optionPrefix: optionPrefix >= 10_000 && optionPrefix <= 99_999 ? optionPrefix : undefined,
    },
    solution: { name: names.solution, version: "1.0.0", language },
    sources: paths.map(fromFolder),
    scripts: [],
  });
}

/** It opens a form without handlers, since nobody knows yet what the solution's scripts need in order to run. */
function exampleText(forms: MergedForm[]): string {
  const plain = forms.filter((form) => !hasHandlers(form) && form.definition.libraries.length === 0);
  const form = plain.find(({ type, isPartial }) => type === "main" && !isPartial) ?? plain[0];
  if (!form) {
    return `  it("has its tables", () => {
    const tables = project.metadata.map((table) => table.LogicalName);
    expect(tables).toContain("${forms[0]?.table ?? "account"}");
  });`;
  }
  const isUnique =
    forms.filter(({ table, name }) => table === form.table && name.toLowerCase() === form.name.toLowerCase()).length ===
    1;
  return `  it("opens a form", async () => {
    const form = await project.openForm("${form.table}", { form: ${JSON.stringify(isUnique ? form.name : form.id)} });

    expect(form.formContext.data.entity.getEntityName()).toBe("${form.table}");
  });`;
}

function specText(forms: MergedForm[]): string {
  return `import { describe, expect, it } from "vitest";
import { openProject } from "xrm-formwright/project";

const project = await openProject();

// The first form to open builds the scripts, which a slow machine takes some seconds for.
describe("The solution", { timeout: 30_000 }, () => {
${exampleText(forms)}
});
`;
}

export function filesFor(folder: string, names: Names, existing: Existing): Files {
  return new Map([
    ...[...templateFiles(names)].filter(([file]) => SETTINGS_FILES.includes(file)),
    ["formwright.config.json", configText(folder, names, existing)],
    ["spec/solution.spec.ts", specText(existing.forms)],
  ]);
}

export function summaryOf({ sources, forms }: Existing): string[] {
  const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
  const titleOf = ({ name, version, path }: SolutionSource): string => `${name} ${version} in ${shown(path)}`;
  const partial = forms.filter(({ isPartial }) => isPartial).length;
  const kinds = [`${forms.filter(hasHandlers).length} with handlers`, ...(partial ? [`${partial} partial`] : [])];
  return [
    ...sources.sources.map((source) => `Read ${titleOf(source)}`),
    ...sources.passedOver.map((source) => `Passed over another copy, ${titleOf(source)}`),
    `Found ${counted(sources.tables.length, "table")}, ${counted(forms.length, "form")} (${kinds.join(", ")}) ` +
      `and ${counted(sources.webResources.length, "web resource")}.`,
  ];
}
