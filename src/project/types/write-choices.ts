import { block, comment, createNamer, moduleText, pascalCase, propertyName } from "./source-text.js";
import type { ColumnModel, TableModel } from "./table-model.js";

/** Options that share a name all get their value after it, so that none keeps the name by chance. */
function members({ options }: ColumnModel): string[] {
  const names = options.map(({ label }) => pascalCase(label ?? ""));
  return options.map(({ value, label }, index) => {
    const name = names[index]!;
    const isOwn = name && names.indexOf(name) === names.lastIndexOf(name);
    const key = isOwn ? name : `${name || "Value"}_${String(value).replace("-", "minus")}`;
    return `${label === key ? "" : comment(label)}${propertyName(key.replace(/^(?=\d)/, "_"))}: ${value},`;
  });
}

export function writeChoices(tables: readonly TableModel[]): string {
  const nameFor = createNamer([]);
  const declarations = tables.flatMap(({ schema, columns }) =>
    columns
      .filter(({ options }) => options.length)
      .map((column) => {
        const name = nameFor(`${schema.name}_${column.name}`);
        return `${comment(column.label)}export const ${name} = ${block(members(column))} as const;`;
      }),
  );
  return moduleText([], declarations);
}
