import type { AttributeDefinition, EntityDefinition, TableSpec } from "../../testing/dataverse/door.js";
import { readJson } from "../files/read.js";
import type { TableFile } from "../snapshot/snapshot.js";

/** The properties that each key of a short definition decides. */
const DECIDED_BY: Partial<Record<keyof TableSpec, string>> = {
  label: "DisplayName",
  entitySet: "EntitySetName",
  primaryId: "PrimaryIdAttribute",
  primaryName: "PrimaryNameAttribute",
  activity: "IsActivity",
  ownership: "OwnershipType",
};

function joined<Item>(upper: readonly Item[] = [], lower: readonly Item[] = [], keyOf: (item: Item) => string): Item[] {
  const taken = new Set(upper.map(keyOf));
  return [...upper, ...lower.filter((item) => !taken.has(keyOf(item)))];
}

const nameOf = ({ LogicalName }: { LogicalName: string }): string => LogicalName;

function withColumns(table: EntityDefinition, isKept: (column: AttributeDefinition) => boolean): EntityDefinition {
  const Attributes = table.Attributes.filter(isKept);
  const names = new Set(Attributes.map(nameOf));
  const relationships = table.ManyToOneRelationships?.filter(({ ReferencingAttribute }) =>
    names.has(ReferencingAttribute),
  );
  return { ...table, Attributes, ManyToOneRelationships: relationships };
}

/** `upper`, with the columns, relationships and keys that only `lower` has. */
function over(upper: EntityDefinition, lower: EntityDefinition): EntityDefinition {
  const below = new Map(lower.Attributes.map((column) => [column.LogicalName, column]));
  // A reply comes without options unless they were asked for.
  const withOptions = upper.Attributes.map((column) => {
    const { OptionSet, AttributeType } = below.get(column.LogicalName) ?? {};
    const lacksOptions = !column.OptionSet && !column.GlobalOptionSet && AttributeType === column.AttributeType;
    return lacksOptions && OptionSet ? { ...column, OptionSet } : column;
  });
  const own = new Set(upper.Attributes.map(nameOf));
  const added = withColumns(lower, ({ LogicalName }) => !own.has(LogicalName));
  return {
    ...upper,
    Attributes: [...withOptions, ...added.Attributes],
    ManyToOneRelationships: [...(upper.ManyToOneRelationships ?? []), ...(added.ManyToOneRelationships ?? [])],
    ManyToManyRelationships: joined(
      upper.ManyToManyRelationships,
      lower.ManyToManyRelationships,
      (item) => item.SchemaName,
    ),
    Keys: joined(upper.Keys, lower.Keys, nameOf),
  };
}

/** A short definition outranks the solutions in what it says, and not in the defaults that stand for the rest. */
function withShort({ file, table }: TableFile, read: EntityDefinition): EntityDefinition {
  const spec = readJson(file) as TableSpec;
  const states = spec.states ? ["statecode", "statuscode"] : [];
  const said = new Set([...Object.keys(spec.columns ?? {}), spec.primaryId, spec.primaryName, ...states]);
  const decided = Object.entries(DECIDED_BY).filter(([key]) => key in spec);
  const own = withColumns(table, ({ LogicalName, AttributeOf }) => said.has(AttributeOf ?? LogicalName));
  const { Attributes, ManyToOneRelationships, ManyToManyRelationships, Keys } = over(own, read);
  const properties = Object.fromEntries(decided.map(([, property]) => [property, table[property]]));
  return { ...read, ...properties, Attributes, ManyToOneRelationships, ManyToManyRelationships, Keys };
}

/**
 * A table of the project's metadata folder, over what was read of it. A pulled table gains only the columns that
 * `stated` names, since a solution may be newer than the pull.
 */
export function withOwnMetadata(own: TableFile, read: EntityDefinition, stated: ReadonlySet<string>): EntityDefinition {
  if (own.isShort) return withShort(own, read);
  return over(
    own.table,
    withColumns(read, ({ LogicalName, AttributeOf }) => stated.has(AttributeOf ?? LogicalName)),
  );
}
