import { parse } from "node:path";
import type { ControlDefinition, ControlKind, FormDefinition } from "../../solution/door.js";
import { sortedBy } from "../order.js";
import { block, comment, createNamer, literal, moduleText, pascalCase, propertyName } from "./source-text.js";
import { valueType, type TableModel } from "./table-model.js";

export interface FormFile {
  table: string;
  file: string;
  definition: FormDefinition;
}

const IMPORTS = ["Form", "Lookup"];

/** Tells a choice from a number where its options are not known. */
const ANY_CHOICE = "(number & {})";

/** For a column that the snapshot lacks. */
const VALUES_BY_KIND: Partial<Record<ControlKind, string>> = {
  lookup: "Lookup | null",
  partylist: "(Lookup | string)[]",
  text: "string | null",
  multiline: "string | null",
  email: "string | null",
  url: "string | null",
  datetime: "Date | null",
  choice: `${ANY_CHOICE} | null`,
  choices: "number[] | null",
  boolean: "boolean | null",
  integer: "number | null",
  decimal: "number | null",
  double: "number | null",
  money: "number | null",
};

const CONTROLS_BY_KIND: Partial<Record<ControlKind, string>> = {
  subgrid: "GridControl",
  quickview: "QuickFormControl",
  timeline: "TimelineWall",
  webresource: "FramedControl",
  iframe: "IframeControl",
};

function controlType({ kind, column }: ControlDefinition): string {
  return column && kind !== "quickview" ? literal(column) : `Xrm.Controls.${CONTROLS_BY_KIND[kind] ?? "Control"}`;
}

/** `AccountForm` for account.xml, `AccountQuickForm` for quick.xml or account-quick.xml. */
function formName({ table, file }: FormFile): string {
  const [own, stem] = [pascalCase(table), pascalCase(parse(file).name)];
  const name = stem.includes(own) || own.endsWith(stem) ? (stem.length > own.length ? stem : own) : own + stem;
  return `${name.replace(/Form$/, "")}Form`;
}

export function columnsOf({ controls, hiddenColumns }: FormDefinition): string[] {
  return sortedBy([...new Set([...controls.flatMap(({ column }) => column ?? []), ...hiddenColumns])], String);
}

function writeForm(form: FormFile, table: TableModel | undefined, nameFor: (wanted: string) => string): string {
  const { controls } = form.definition;
  const columnMembers = columnsOf(form.definition).map((name) => {
    const column = table?.columns.find((candidate) => candidate.name === name);
    const own = controls.filter((control) => control.column === name);
    const drawn = own.map(({ kind }) => VALUES_BY_KIND[kind]).find(Boolean);
    const type = column ? valueType(column, ANY_CHOICE) : (drawn ?? "unknown");
    return `${comment(own[0]?.label || column?.label)}${propertyName(name)}: ${type};`;
  });
  const controlMembers = sortedBy(controls, ({ name }) => name).map(
    (control) => `${propertyName(control.name)}: ${controlType(control)};`,
  );

  const name = nameFor(formName(form));
  const [columnTypes, controlTypes] = [nameFor(`${name}Columns`), nameFor(`${name}Controls`)];
  return [
    `export interface ${columnTypes} ${block(columnMembers)}`,
    `export interface ${controlTypes} ${block(controlMembers)}`,
    `${comment(form.definition.name)}export interface ${name} extends Form<${columnTypes}, ${controlTypes}> {}`,
  ].join("\n\n");
}

export function writeForms(forms: readonly FormFile[], tables: readonly TableModel[]): string {
  const nameFor = createNamer([...IMPORTS, "Date", "Xrm"]);
  const tableOf = (form: FormFile): TableModel | undefined => tables.find(({ schema }) => schema.name === form.table);
  return moduleText(
    IMPORTS,
    forms.map((form) => writeForm(form, tableOf(form), nameFor)),
  );
}
