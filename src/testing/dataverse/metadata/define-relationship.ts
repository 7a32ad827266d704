import { targetsOf } from "./define-attribute.js";
import type { ManyToManyDefinition, OneToManyDefinition } from "./entity-definition.js";
import { metadataId } from "./metadata-id.js";
import type { LookupSpec, ManyToManySpec } from "./table-spec.js";

/** Activities put their own name behind the navigation properties of the lookups that they all share. */
const SHARED_ACTIVITY_LOOKUPS = new Set(["ownerid", "createdby", "modifiedby", "owninguser", "owningteam"]);

export function defineLookupRelationships(
  table: string,
  column: string,
  spec: LookupSpec,
  isActivity: boolean,
): OneToManyDefinition[] {
  // Users and teams share one relationship, to the table "owner".
  const targets = spec.type === "owner" ? ["owner"] : targetsOf(spec);
  const defaultNavigation = (target: string): string => {
    if (isActivity && column === "regardingobjectid") return `${column}_${target}_${table}`;
    if (isActivity && SHARED_ACTIVITY_LOOKUPS.has(column)) return `${column}_${table}`;
    const name = spec.schemaName ?? column;
    return targets.length > 1 ? `${name}_${target}` : name;
  };
  const chosen = (names: LookupSpec["navigation"], target: string): string | undefined => {
    if (typeof names !== "string") return names && Object.hasOwn(names, target) ? names[target] : undefined;
    if (targets.length === 1) return names;
    throw new Error(`defineTable("${table}"): ${column} has several targets, so give its navigation names by target.`);
  };
  return targets.map((target) =>
    defineOneToMany(
      {
        table,
        column,
        target,
        navigation: chosen(spec.navigation, target) ?? defaultNavigation(target),
        collection: chosen(spec.collection, target) ?? `${target}_${table}_${column}`,
        onDelete: spec.onDelete ?? "RemoveLink",
      },
      spec.hierarchical,
    ),
  );
}

export function definePartiesRelationship(activity: string): OneToManyDefinition {
  return {
    ...defineOneToMany({
      table: "activityparty",
      column: "activityid",
      target: activity,
      navigation: `activityid_${activity}`,
      collection: `${activity}_activity_parties`,
      onDelete: "NoCascade",
    }),
    ReferencedAttribute: "activityid",
  };
}

function defineOneToMany(
  link: Record<"table" | "column" | "target" | "navigation" | "collection" | "onDelete", string>,
  isHierarchical = false,
): OneToManyDefinition {
  return {
    MetadataId: metadataId(link.collection),
    SchemaName: link.collection,
    RelationshipType: "OneToManyRelationship",
    IsCustomRelationship: link.column.includes("_"),
    IsHierarchical: isHierarchical,
    ReferencedEntity: link.target,
    ReferencedAttribute: `${link.target}id`,
    ReferencedEntityNavigationPropertyName: link.collection,
    ReferencingEntity: link.table,
    ReferencingAttribute: link.column,
    ReferencingEntityNavigationPropertyName: link.navigation,
    CascadeConfiguration: { Delete: link.onDelete },
  };
}

export function defineManyToMany(table: string, name: string, spec: ManyToManySpec): ManyToManyDefinition {
  const toItself = spec.target === table;
  return {
    MetadataId: metadataId(name),
    SchemaName: name,
    RelationshipType: "ManyToManyRelationship",
    IsCustomRelationship: true,
    IntersectEntityName: spec.intersect ?? name.toLowerCase(),
    Entity1LogicalName: table,
    Entity1IntersectAttribute: `${table}id${toItself ? "one" : ""}`,
    Entity1NavigationPropertyName: spec.navigation ?? name,
    Entity2LogicalName: spec.target,
    Entity2IntersectAttribute: `${spec.target}id${toItself ? "two" : ""}`,
    Entity2NavigationPropertyName: spec.targetNavigation ?? name,
  };
}
