import { quote } from "../../runtime/door.js";
import type { AttributeDefinition, EntityDefinition } from "../../testing/dataverse/door.js";
import type { Service } from "../connection/service.js";
import { sortedBy, withSortedKeys } from "../../project/door.js";

const EXPANDED = "Attributes,Keys,ManyToOneRelationships,OneToManyRelationships,ManyToManyRelationships";

/** A choice's options come only with a request that casts the columns to their type. */
const CHOICE_TYPES = ["Boolean", "MultiSelectPicklist", "Picklist", "State", "Status"];

/** These change with no change to the table, or are long and of no use to a script. */
const DROPPED = new Set([
  "@odata.context",
  "AssociatedMenuConfiguration",
  "CreatedOn",
  "HasChanged",
  "ModifiedOn",
  "Privileges",
]);

/** The lists that the service gives in no set order. Options are not among them: a form shows those in theirs. */
const SORTED_BY = new Map([
  ["Attributes", "LogicalName"],
  ["Keys", "LogicalName"],
  ["LocalizedLabels", "LanguageCode"],
  ["ManyToManyRelationships", "SchemaName"],
  ["ManyToOneRelationships", "SchemaName"],
  ["OneToManyRelationships", "SchemaName"],
]);

type Json = Record<string, unknown>;

/** A managed property says what other solutions may customise. The required level is one, but a form needs it. */
function isKept([key, value]: [string, unknown]): boolean {
  const isManagedProperty = typeof value === "object" && value !== null && "ManagedPropertyLogicalName" in value;
  return !DROPPED.has(key) && (key === "RequiredLevel" || !isManagedProperty);
}

/** A reply without its noise and in a stable order, so that a second pull shows only real changes. */
export function tidied(value: unknown, key = ""): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) {
    const order = SORTED_BY.get(key);
    if (key === "Targets") return sortedBy(value, String);
    return (order ? sortedBy(value as Json[], (item) => String(item[order])) : value).map((item) => tidied(item));
  }
  const { Label, LanguageCode } = value as Json;
  if (typeof Label === "string") return { Label, LanguageCode };
  const entries = Object.entries(value).filter(isKept);
  return withSortedKeys(entries.map(([name, child]) => [name, tidied(child, name)]));
}

export async function pullTable(service: Service, name: string): Promise<EntityDefinition> {
  const path = `EntityDefinitions(LogicalName=${quote(name)})`;
  const table = await service.get<EntityDefinition>(`${path}?$expand=${EXPANDED}`);
  const columns = new Map(table.Attributes.map((column) => [column.LogicalName, column]));

  const types = CHOICE_TYPES.filter((type) =>
    table.Attributes.some(({ AttributeTypeName }) => AttributeTypeName?.Value === `${type}Type`),
  );
  const choices = await Promise.all(
    types.map((type) =>
      service.list<AttributeDefinition>(
        `${path}/Attributes/Microsoft.Dynamics.CRM.${type}AttributeMetadata?$select=LogicalName&$expand=OptionSet`,
      ),
    ),
  );
  for (const { LogicalName, OptionSet } of choices.flat()) {
    const column = columns.get(LogicalName);
    if (column && OptionSet) column.OptionSet = OptionSet;
  }
  return tidied(table) as EntityDefinition;
}

/** Every table of the environment, with its entity set if it has one. */
export async function listTables(service: Service): Promise<Map<string, string | null>> {
  const tables = await service.list<EntityDefinition>("EntityDefinitions?$select=LogicalName,EntitySetName");
  return new Map(tables.map(({ LogicalName, EntitySetName }) => [LogicalName, EntitySetName]));
}

/** The tables that a table's lookups and party lists can point at. */
export function targetsOf({ Attributes, ManyToOneRelationships = [] }: EntityDefinition): string[] {
  return [
    ...Attributes.flatMap(({ Targets }) => Targets ?? []),
    ...ManyToOneRelationships.map(({ ReferencedEntity }) => ReferencedEntity),
  ];
}
