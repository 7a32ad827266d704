import {
  isPartyList,
  type Collection,
  type Column,
  type ColumnKind,
  type TableNames,
  type TableSchema,
} from "./table.js";

export interface NamesDefinition {
  LogicalName: string;
  EntitySetName: string;
  PrimaryIdAttribute: string;
}

export interface AttributeDefinition {
  LogicalName: string;
  AttributeOf?: string | null;
  AttributeType?: string;
  AttributeTypeName?: { Value: string } | null;
  IsValidForCreate?: boolean;
  IsValidForUpdate?: boolean;
  Targets?: readonly string[];
  DateTimeBehavior?: { Value: string } | null;
}

interface OneToManyDefinition {
  ReferencedEntity: string;
  ReferencedEntityNavigationPropertyName: string | null;
  ReferencingEntity: string;
  ReferencingAttribute: string;
  ReferencingEntityNavigationPropertyName: string | null;
}

type ManyToManyDefinition = { IntersectEntityName: string } & Record<
  `Entity${1 | 2}${"LogicalName" | "IntersectAttribute" | "NavigationPropertyName"}`,
  string
>;

/** The part of an `EntityDefinitions` reply that a schema is read from. */
export interface TableDefinition extends NamesDefinition {
  PrimaryNameAttribute?: string | null;
  TableType?: string | null;
  Attributes: readonly AttributeDefinition[];
  ManyToOneRelationships?: readonly OneToManyDefinition[];
  OneToManyRelationships?: readonly OneToManyDefinition[];
  ManyToManyRelationships?: readonly ManyToManyDefinition[];
}

/** By `AttributeTypeName`, or by `DateTimeBehavior` for a date. The rest are plain values. */
const KINDS: Record<string, ColumnKind> = {
  StringType: "text",
  MemoType: "text",
  EntityNameType: "table",
  ImageType: "image",
  ManagedPropertyType: "managed",
  UniqueidentifierType: "guid",
  FileType: "file",
  MultiSelectPicklistType: "choices",
  DateTimeType: "instant",
  DateOnly: "day",
  TimeZoneIndependent: "clock",
};

export function readNames(definition: NamesDefinition): TableNames {
  return { name: definition.LogicalName, set: definition.EntitySetName, id: definition.PrimaryIdAttribute };
}

export function readDefinition(definition: TableDefinition): TableSchema {
  const columns: Record<string, Column> = {};
  for (const attribute of definition.Attributes) {
    const { LogicalName: name, Targets: targets = [] } = attribute;
    const type = attribute.AttributeTypeName?.Value ?? `${attribute.AttributeType}Type`;
    // The Web API has no property for a column that only describes another, images and file details aside.
    if (attribute.AttributeOf && type !== "ImageType" && !/_(url|timestamp|name)$/.test(name)) continue;
    if (type === "PartyListType") columns[name] = { parties: targets };
    else if (isLookupOnWire(definition, name, type)) columns[name] = readLookup(definition, attribute, type);
    else columns[name] = KINDS[attribute.DateTimeBehavior?.Value ?? type] ?? KINDS[type] ?? "value";
  }
  // An email's `from` lists only the tables that can send one. A received one comes from any that `to` lists.
  const { from, to } = columns;
  if (isPartyList(from) && isPartyList(to)) columns.from = { parties: [...new Set([...from.parties, ...to.parties])] };

  const collections = readCollections(definition);
  return {
    format: 1,
    ...readNames(definition),
    primaryName: definition.PrimaryNameAttribute ?? undefined,
    columns,
    collections,
    parties: Object.keys(collections).find((name) => String(collections[name]) === "activityparty,activityid"),
    ...(definition.TableType === "Elastic" && { elastic: true }),
  };
}

/** A custom table's `stageid` is a plain id, but its relationship has taken its name. So it is `_stageid_value`. */
function isLookupOnWire(definition: TableDefinition, name: string, type: string): boolean | undefined {
  if (type !== "UniqueidentifierType") return /^(Lookup|Customer|Owner)Type/.test(type);
  return definition.ManyToOneRelationships?.some(
    (item) => item.ReferencingAttribute === name && item.ReferencingEntityNavigationPropertyName === name,
  );
}

function readLookup(definition: TableDefinition, attribute: AttributeDefinition, type: string): Column {
  const { LogicalName: name, Targets: targets = [] } = attribute;
  const relationships = (definition.ManyToOneRelationships ?? []).filter((item) => item.ReferencingAttribute === name);
  const navigations = new Map(
    relationships.map((item) => [item.ReferencedEntity, item.ReferencingEntityNavigationPropertyName]),
  );
  // A relationship can lead to a kind of table. An activity may list none for its owner, and inherits one.
  const ofAnyTarget =
    navigations.get("owner") ?? navigations.get("activitypointer") ?? (type === "OwnerType" ? name : "");
  const lookup: Record<string, string> = {};
  for (const target of targets) lookup[target] = navigations.get(target) ?? ofAnyTarget;
  // The targets can be missing, or disagree with the relationship, as `ownermapping.targetsystemuserid`'s do.
  // Then either table is taken, and the service judges.
  const disagree = !Object.values(lookup).some(Boolean);
  if (disagree) {
    const [sole] = navigations.size === 1 ? navigations.values() : [];
    for (const target of [...targets, ...navigations.keys()]) lookup[target] = navigations.get(target) ?? sole ?? "";
  }
  const isReadOnly = attribute.IsValidForCreate === false && attribute.IsValidForUpdate === false;
  if (isReadOnly) return { lookup, readOnly: true };
  return disagree && targets.length && navigations.size ? { lookup, doubtful: true } : { lookup };
}

function readCollections(definition: TableDefinition): Record<string, Collection> {
  const collections: Record<string, Collection> = {};
  for (const relationship of definition.OneToManyRelationships ?? []) {
    const name = relationship.ReferencedEntityNavigationPropertyName;
    if (name) collections[name] = [relationship.ReferencingEntity, relationship.ReferencingAttribute];
  }
  for (const relationship of definition.ManyToManyRelationships ?? []) {
    // A table that is related to itself is on both sides.
    for (const own of [2, 1] as const) {
      const other = own === 1 ? 2 : 1;
      const name = relationship[`Entity${own}NavigationPropertyName`];
      if (!name || relationship[`Entity${own}LogicalName`] !== definition.LogicalName) continue;
      collections[name] = [
        relationship[`Entity${other}LogicalName`],
        relationship[`Entity${own}IntersectAttribute`],
        relationship.IntersectEntityName,
        relationship[`Entity${other}IntersectAttribute`],
      ];
    }
  }
  return collections;
}
