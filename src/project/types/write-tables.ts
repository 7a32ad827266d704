import { block, comment, createNamer, literal, literals, moduleText, pascalCase } from "./source-text.js";
import { propertyName, union, valueText } from "./source-text.js";
import { valueType, type ColumnModel, type TableModel } from "./table-model.js";

const IMPORTS = ["Lookup", "Table"];

function writeTable({ schema, label, columns, keys }: TableModel, nameFor: (wanted: string) => string): string {
  const constant = nameFor(schema.name);
  const types = nameFor(pascalCase(schema.name));
  const columnTypes = nameFor(`${types}Columns`);
  const member = (column: ColumnModel): string =>
    `${comment(column.label)}${propertyName(column.name)}: ${column.name === schema.id ? "string" : valueType(column)};`;
  const namesOf = (test: (column: ColumnModel) => boolean): string =>
    literals(columns.filter(test).map(({ name }) => name));
  const writeOnly = columns.filter(({ canRead, canCreate, canUpdate }) => !canRead && (canCreate || canUpdate));
  const collections = Object.entries(schema.collections);

  const members = [
    `name: ${literal(schema.name)};`,
    `id: ${literal(schema.id)};`,
    `columns: ${columnTypes};`,
    `writeOnly: ${block(writeOnly.map(member))};`,
    `notOnCreate: ${namesOf(({ canCreate }) => !canCreate)};`,
    `notOnUpdate: ${namesOf(({ canUpdate }) => !canUpdate)};`,
    `guids: ${namesOf(({ column }) => column === "guid")};`,
    `files: ${namesOf(({ type }) => type === "FileType" || type === "ImageType")};`,
    `keys: ${keys ? union(keys.map((key) => valueText(key))) : "string[]"};`,
    `collections: ${block(collections.map(([name, [table]]) => `${propertyName(name)}: ${literal(table)};`))};`,
  ];
  return [
    `export interface ${columnTypes} ${block(columns.filter(({ canRead }) => canRead).map(member))}`,
    `${comment(label)}export interface ${types} ${block(members)}`,
    `${comment(label)}export const ${constant}: Table<${types}> = ${valueText(schema, 2)};`,
  ].join("\n\n");
}

/** Each constant is a bare literal that names no other, so that a bundler drops those that are not imported. */
export function writeTables(tables: readonly TableModel[]): string {
  const nameFor = createNamer([...IMPORTS, "Date"]);
  return moduleText(
    IMPORTS,
    tables.map((table) => writeTable(table, nameFor)),
  );
}
