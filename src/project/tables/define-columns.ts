import { type ColumnPart, grouped, type Languages, type OptionPart } from "../../solution/door.js";
import { type AttributeDefinition, defineAttribute, type EntityDefinition } from "../../testing/dataverse/door.js";
import type { Clue } from "./clues.js";
import { COLUMN_TYPES, usualTarget } from "./platform-names.js";
import { bareColumn, type ColumnType, statedType, withStated } from "./stated-column.js";

/** Views can name the columns in which the service repeats a lookup's name or a choice's label. */
const COMPANION = /^(.+?)(name|yominame|type)$/;

/** A `SourceType`. */
const ROLLUP = 2;

export interface ColumnFacts {
  /** What the solutions say. */
  stated: ColumnPart[];
  clues: Clue[];
  globalChoices: ReadonlyMap<string, OptionPart[]>;
  languages: Languages;
}

/** Standard columns follow a pattern, which helps where only a view or a hidden control names one. */
function typeByName(name: string): ColumnType {
  if (usualTarget(name) || /[^_]id$/.test(name)) return "lookup";
  if (name.includes("_")) return "text";
  if (/(date|[dt]on)$/.test(name)) return "datetime";
  return /^(is|donot)/.test(name) ? "boolean" : /(?<!postal)code$/.test(name) ? "choice" : "text";
}

function inferColumn(table: string, name: string, clues: Clue[], stated?: ColumnPart): AttributeDefinition {
  const shown = clues.find(({ type }) => type)?.type ?? (stated?.options && "choice");
  const type = COLUMN_TYPES.get(name) ?? shown ?? typeByName(name);
  return { ...bareColumn(table, name, type, clues.find(({ label }) => label)?.label), IsInferred: true };
}

/** What lies under a solution's statement of a column: the standard table's own, if that is of the same type. */
function baseFor(
  table: string,
  column: ColumnPart,
  known: AttributeDefinition | undefined,
): AttributeDefinition | undefined {
  const type = statedType(column);
  if (!type) return known;
  const bare = bareColumn(table, column.name, type);
  if (!known || known.AttributeTypeName?.Value !== bare.AttributeTypeName?.Value) return bare;
  const { IsInferred, ...confirmed } = known;
  return confirmed;
}

/** The columns that the service keeps beside a file or a rollup. No solution lists them. */
function companionsOf(table: string, { name, type, sourceType }: ColumnPart): AttributeDefinition[] {
  if (type === "file") {
    const fileName = defineAttribute(table, `${name}_name`, { type: "text", maxLength: 200, readOnly: true });
    return [{ ...fileName, AttributeOf: name }];
  }
  if (sourceType !== ROLLUP) return [];
  return [
    defineAttribute(table, `${name}_date`, { type: "datetime", readOnly: true }),
    defineAttribute(table, `${name}_state`, { type: "integer", readOnly: true }),
  ];
}

/** The columns of `base`, with those that the solutions state over them, and those that only clues name. */
export function defineColumns(base: EntityDefinition, facts: ColumnFacts): AttributeDefinition[] {
  const table = base.LogicalName;
  const columns = new Map(base.Attributes.map((attribute) => [attribute.LogicalName, attribute]));
  const clues = grouped(facts.clues, ({ column }) => column ?? "");
  for (const column of facts.stated) {
    const { name, globalChoice = "" } = column;
    const stated = { ...column, options: column.options ?? facts.globalChoices.get(globalChoice) };
    const under = baseFor(table, stated, columns.get(name)) ?? inferColumn(table, name, clues.get(name) ?? [], stated);
    columns.set(name, withStated(under, stated, facts.languages));
    for (const companion of companionsOf(table, column)) {
      if (!columns.has(companion.LogicalName)) columns.set(companion.LogicalName, companion);
    }
  }
  for (const [name, own] of clues) {
    const described = columns.get(COMPANION.exec(name)?.[1] ?? "");
    const isCompanion = described !== undefined && !own.some(({ label }) => label) && "Targets" in described;
    if (name && !columns.has(name) && !isCompanion) columns.set(name, inferColumn(table, name, own));
  }
  return [...columns.values()].map((attribute) => ({
    ...attribute,
    IsPrimaryId: attribute.LogicalName === base.PrimaryIdAttribute,
    IsPrimaryName: attribute.LogicalName === base.PrimaryNameAttribute,
  }));
}
