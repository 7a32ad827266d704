import { parse } from "node:path";
import { type ControlDefinition, type ControlKind, type FormDefinition, grouped } from "../../solution/door.js";
import { sortedBy } from "../order.js";
import type { ReadForm } from "../sources/read-model.js";
import { block, comment, createNamer, literal, literals, moduleText, pascalCase, propertyName } from "./source-text.js";
import { type ColumnModel, type TableModel, targetsOf, valueType } from "./table-model.js";
import { nameTables } from "./write-tables.js";

const RELATED = "RelatedTables";
const GUID = /[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}/i;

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

/** `AccountForm` for "account", `AccountQuickForm` for "quick" or "account-quick". */
function typeName(table: string, title: string): string {
  const [own, stem] = [pascalCase(table), pascalCase(title)];
  const name = stem.includes(own) || own.endsWith(stem) ? (stem.length > own.length ? stem : own) : own + stem;
  return `${name.replace(/Form$/, "")}Form`;
}

function nameByFile({ table, file }: ReadForm): string {
  return typeName(table, parse(file).name);
}

/** A file that someone has named gives its name to the type. The platform's tools name a file by the form's id. */
function formName(form: ReadForm): string {
  const { table, name, type, source, file } = form;
  if (!source && !GUID.test(parse(file).name)) return nameByFile(form);
  const named = typeName(table, GUID.test(name) ? "" : name);
  // A table's main and quick create forms often share a name.
  return type === "quickCreate" && !/quick/i.test(name) ? named.replace(/Form$/, "QuickCreateForm") : named;
}

export function columnsOf({ controls, hiddenColumns }: FormDefinition): string[] {
  return sortedBy([...new Set([...controls.flatMap(({ column }) => column ?? []), ...hiddenColumns])], String);
}

function columnMember(name: string, controls: ControlDefinition[], column: ColumnModel | undefined): string {
  const drawn = controls.map(({ kind }) => VALUES_BY_KIND[kind]).find(Boolean);
  const type = column ? valueType(column, ANY_CHOICE) : (drawn ?? "unknown");
  return `${comment(controls[0]?.label || column?.label)}${propertyName(name)}: ${type};`;
}

/** Two tabs can have one name. */
function tabMembers({ tabs }: FormDefinition): string[] {
  return [...new Set(tabs.map(({ name }) => name))].map((name) => {
    const same = tabs.filter((tab) => tab.name === name);
    const sections = same.flatMap((tab) => tab.sections.map((section) => section.name));
    return `${comment(same[0]!.label)}${propertyName(name)}: ${literals(sections)};`;
  });
}

function writeForm(
  form: ReadForm,
  table: TableModel | undefined,
  nameFor: (wanted: string) => string,
  hasRelated: boolean,
): string {
  const { definition } = form;
  const columns = new Map(table?.columns.map((column) => [column.name, column]));
  const controls = grouped(definition.controls, ({ column }) => column ?? "");
  const columnMembers = columnsOf(definition).map((name) =>
    columnMember(name, controls.get(name.toLowerCase()) ?? [], columns.get(name)),
  );
  const controlMembers = sortedBy(definition.controls, ({ name }) => name).map(
    (control) => `${propertyName(control.name)}: ${controlType(control)};`,
  );

  const name = nameFor(formName(form));
  const parts = Object.entries({ Columns: columnMembers, Controls: controlMembers, Tabs: tabMembers(definition) }).map(
    ([ending, members]) => ({ name: nameFor(name + ending), members }),
  );
  const given = [...parts.map((part) => part.name), ...(hasRelated ? [RELATED] : [])];
  const title = form.source ? form.name : definition.name;
  const partial = `${title ?? form.name} (partial: only what it changes in a form that the project lacks)`;
  return [
    ...parts.map((part) => `export interface ${part.name} ${block(part.members)}`),
    `${comment(form.isPartial ? partial : title)}export interface ${name} extends Form<${given.join(", ")}> {}`,
    ...formerNames(form, name, nameFor),
  ].join("\n\n");
}

/** Scripts may import a listed form's types by the id that its file is named after. */
function formerNames(form: ReadForm, name: string, nameFor: (wanted: string) => string): string[] {
  if (form.source || formName(form) === nameByFile(form)) return [];
  const former = nameFor(nameByFile(form));
  return [
    `/** @deprecated Use ${name}. */\nexport type ${former} = ${name};`,
    ...["Columns", "Controls"].map((ending) => `export type ${nameFor(former + ending)} = ${name}${ending};`),
  ];
}

/** The columns of each table that a lookup can point at. */
function relatedMembers(tables: readonly TableModel[]): string[] {
  const targets = new Set(tables.flatMap(({ columns }) => columns.flatMap(({ column }) => targetsOf(column))));
  return [...nameTables(tables)]
    .filter(([table]) => targets.has(table))
    .map(([table, { columnTypes }]) => `${propertyName(table)}: Tables.${columnTypes};`);
}

export function writeForms(forms: readonly ReadForm[], tables: readonly TableModel[]): string {
  const nameFor = createNamer([...IMPORTS, "Date", "Xrm", "Tables", RELATED]);
  const byName = new Map(tables.map((table) => [table.schema.name, table]));
  const related = forms.length > 0 ? relatedMembers(tables) : [];
  const hasRelated = related.length > 0;
  const declarations = forms.map((form) => writeForm(form, byName.get(form.table), nameFor, hasRelated));
  if (hasRelated) declarations.push(`export interface ${RELATED} ${block(related)}`);
  return moduleText(IMPORTS, declarations, hasRelated);
}
