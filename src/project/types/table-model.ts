import {
  type Column,
  isLookup,
  isPartyList,
  isText,
  readDefinition,
  type TableDefinition,
  type TableSchema,
} from "../../runtime/door.js";
import type { AttributeDefinition, EntityDefinition, Label } from "../../testing/dataverse/door.js";
import { sortedBy, withSortedKeys } from "../order.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { blamingUser } from "../../solution/door.js";
import { literals, union } from "./source-text.js";

export interface ColumnModel {
  name: string;
  label?: string;
  /** The name in `AttributeTypeName`, such as "PicklistType". */
  type: string;
  column: Column;
  options: { value: number; label?: string }[];
  canRead: boolean;
  canCreate: boolean;
  canUpdate: boolean;
}

export interface TableModel {
  schema: TableSchema;
  label?: string;
  columns: ColumnModel[];
  /** The columns of each alternate key, if the snapshot says. */
  keys?: (readonly string[])[];
}

/** The same in every organisation, and the targets of lookups that a table written by hand is given. */
const PLATFORM_SETS = {
  account: "accounts",
  businessunit: "businessunits",
  contact: "contacts",
  organization: "organizations",
  queue: "queues",
  systemuser: "systemusers",
  team: "teams",
  transactioncurrency: "transactioncurrencies",
};

function labelText(label: Label | null | undefined): string | undefined {
  return label?.UserLocalizedLabel?.Label ?? label?.LocalizedLabels?.[0]?.Label;
}

function describe({ DisplayName, IsInferred }: AttributeDefinition | EntityDefinition): string | undefined {
  const label = labelText(DisplayName);
  return IsInferred ? `${label ?? ""} (inferred)` : label;
}

export function targetsOf(column: Column): readonly string[] {
  return isLookup(column) ? Object.keys(column.lookup) : isPartyList(column) ? column.parties : [];
}

/** A table written by hand declares a relationship on one side only. */
function withBothSides(table: EntityDefinition, tables: readonly EntityDefinition[]): TableDefinition {
  const incoming = tables
    .flatMap((other) => other.ManyToOneRelationships ?? [])
    .filter(({ ReferencedEntity }) => ReferencedEntity === table.LogicalName);
  return {
    ...table,
    OneToManyRelationships: [...incoming, ...(table.OneToManyRelationships ?? [])],
    ManyToManyRelationships: tables.flatMap((other) => other.ManyToManyRelationships ?? []),
  } as TableDefinition;
}

function readColumn(attribute: AttributeDefinition, column: Column): ColumnModel {
  const type = attribute.AttributeTypeName?.Value ?? `${attribute.AttributeType}Type`;
  const options = (attribute.OptionSet ?? attribute.GlobalOptionSet)?.Options ?? [];
  // A file goes in through `uploadFile`, and a lookup through a relationship.
  const isWritable = type !== "FileType" && !(isLookup(column) && !Object.values(column.lookup).some(Boolean));
  return {
    name: attribute.LogicalName,
    label: describe(attribute),
    type,
    column,
    options: options
      .filter(({ Value }) => Number.isInteger(Value) && column !== "table")
      .map(({ Value, Label }) => ({ value: Value, label: labelText(Label) }))
      .sort((first, second) => first.value - second.value),
    canRead: attribute.IsValidForRead !== false,
    canCreate: isWritable && attribute.IsValidForCreate !== false,
    canUpdate: isWritable && attribute.IsValidForUpdate !== false,
  };
}

function readTable(table: EntityDefinition, snapshot: Snapshot, sets: ReadonlyMap<string, string>): TableModel {
  const schema = readDefinition(withBothSides(table, snapshot.tables));
  const columns = sortedBy(table.Attributes, ({ LogicalName }) => LogicalName)
    .filter(({ LogicalName }) => Object.hasOwn(schema.columns, LogicalName))
    .map((attribute) => readColumn(attribute, schema.columns[attribute.LogicalName]!));
  const related = [
    ...columns.flatMap(({ column }) => targetsOf(column)),
    ...Object.values(schema.collections).map(([name]) => name),
  ].filter((name) => name !== schema.name && sets.has(name));
  return {
    schema: {
      ...schema,
      columns: withSortedKeys(Object.entries(schema.columns)),
      collections: withSortedKeys(Object.entries(schema.collections)),
      sets: withSortedKeys(related.map((name) => [name, sets.get(name)!])),
    },
    label: describe(table),
    columns,
    keys: table.Keys && sortedBy(table.Keys, ({ LogicalName }) => LogicalName).map((key) => [...key.KeyAttributes]),
  };
}

export function readTables(snapshot: Snapshot): TableModel[] {
  const sets = new Map(Object.entries({ ...PLATFORM_SETS, ...snapshot.entitySets }));
  for (const { LogicalName, EntitySetName } of snapshot.tables) sets.set(LogicalName, EntitySetName!);
  return sortedBy(snapshot.tables, ({ LogicalName }) => LogicalName).map((table) =>
    blamingUser(() => readTable(table, snapshot, sets), `The definition of ${table.LogicalName} is damaged`),
  );
}

export function lookupType(targets: readonly string[]): string {
  return targets.length ? `Lookup<${literals(sortedBy(targets, String))}>` : "Lookup";
}

/** The column's type as the client reads it. `anyChoice` stands for a choice whose options are not known. */
export function valueType({ type, column, options }: ColumnModel, anyChoice = "number"): string {
  if (isPartyList(column)) return `(${lookupType(column.parties)} | string)[]`;
  if (isLookup(column)) return `${lookupType(targetsOf(column))} | null`;
  const values = union(options.map(({ value }) => String(value)));
  if (column === "choices") return `${options.length ? `(${values})` : "number"}[] | null`;
  if (isText(column) || column === "guid" || column === "file") return "string | null";
  if (column === "managed") return "unknown";
  if (column !== "value") return "Date | null";
  if (type === "BooleanType") return "boolean | null";
  if (/^(Picklist|State|Status)Type$/.test(type)) return `${options.length ? values : anyChoice} | null`;
  return /^(Integer|BigInt|Decimal|Double|Money)Type$/.test(type) ? "number | null" : "unknown";
}
