import { block, comment, createNamer, literal, literals, moduleText, pascalCase } from "./source-text.js";
import { propertyName, union, valueText } from "./source-text.js";
import { valueType, type ColumnModel, type TableModel } from "./table-model.js";

const IMPORTS = ["Lookup", "Table"];

/** What a table's declarations are called. */
interface TableNames {
  constant: string;
  types: string;
  columnTypes: string;
}

export function nameTables(tables: readonly TableModel[]): Map<string, TableNames> {
  const nameFor = createNamer([...IMPORTS, "Date"]);
  return new Map(
    tables.map(({ schema: { name } }) => {
      const [constant, types] = [nameFor(name), nameFor(pascalCase(name))];
      return [name, { constant, types, columnTypes: nameFor(`${types}Columns`) }];
    }),
  );
}

function writeTable(
  { schema, label, columns, keys }: TableModel,
  { constant, types, columnTypes }: TableNames,
): string {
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
  const names = nameTables(tables);
  return moduleText(
    IMPORTS,
    tables.map((table) => writeTable(table, names.get(table.schema.name)!)),
  );
}
