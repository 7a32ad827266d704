import { type ColumnPart, idOf, type OneToManyPart } from "../../solution/door.js";
import type { AttributeDefinition, EntityDefinition, OneToManyDefinition } from "../../testing/dataverse/door.js";
import type { Clue } from "./clues.js";
import { TABLES_BY_CODE, usualTarget } from "./platform-names.js";

const PARTY_TARGETS = ["account", "contact", "lead", "queue", "systemuser"];

/** On an activity, the navigation properties of these end in the table's name. */
const SHARED_BY_ACTIVITIES =
  /^(regardingobjectid|ownerid|owning(user|team|businessunit)|(created|modified)(onbehalf)?by|transactioncurrencyid|serviceid|sendermailboxid)$/;

export interface LookupFacts {
  /** The relationships in which the table has the lookup. */
  relationships: OneToManyPart[];
  stated: ColumnPart[];
  clues: Clue[];
  /** The primary id of every table that there is. */
  primaryIds: ReadonlyMap<string, string>;
}

/** A lookup's tie to one target, with the names that are known. */
type Link = Pick<OneToManyPart, "target"> & Partial<OneToManyPart>;

/** The platform's rule for the relationships of its own, whose names no solution states. */
function usualNavigation(table: EntityDefinition, column: AttributeDefinition, target: string, count: number): string {
  const { LogicalName: name, SchemaName: schemaName = name } = column;
  const hasSeveral = count > 1 || name === "regardingobjectid" || name === "objectid";
  const stem = name.includes("_") ? String(schemaName) : name;
  const suffix = table.IsActivity && SHARED_BY_ACTIVITIES.test(name) ? `_${table.LogicalName}` : "";
  return `${stem}${hasSeveral ? `_${target}` : ""}${suffix}`;
}

function toRelationship(table: string, column: string, link: Link): OneToManyDefinition {
  const name = link.name ?? `${link.target}_${table}_${column}`;
  return {
    MetadataId: idOf(name),
    SchemaName: name,
    RelationshipType: "OneToManyRelationship",
    IsCustomRelationship: column.includes("_"),
    IsHierarchical: link.isHierarchical ?? false,
    ReferencedEntity: link.target,
    ReferencedAttribute: `${link.target}id`,
    // A collection is named after its relationship, so one that no solution names has no known name.
    ReferencedEntityNavigationPropertyName: link.collection ?? link.name ?? null,
    ReferencingEntity: table,
    ReferencingAttribute: column,
    ReferencingEntityNavigationPropertyName: link.navigation ?? null,
    CascadeConfiguration: { Delete: link.onDelete ?? "RemoveLink" },
    ...(link.name === undefined && { IsInferred: true }),
  };
}

/** For a lookup that has no relationship. */
function likelyTargets(
  { LogicalName: name, AttributeType, Targets }: AttributeDefinition,
  facts: LookupFacts,
): string[] {
  if (AttributeType === "Owner") return ["owner"];
  const codes = facts.stated.find((column) => column.name === name)?.targetCodes ?? [];
  const candidates = [
    Targets ?? [],
    codes.map((code) => TABLES_BY_CODE.get(code)),
    AttributeType === "PartyList" ? PARTY_TARGETS : [],
    AttributeType === "Customer" || name === "regardingobjectid" ? ["account", "contact"] : [],
    facts.clues.filter(({ column }) => column === name).map(({ target }) => target),
    [usualTarget(name)],
    [name.replace(/id$/, "")],
  ].map((targets) => [...new Set(targets)].filter((target): target is string => facts.primaryIds.has(target ?? "")));
  return candidates.find((targets) => targets.length > 0) ?? [];
}

function relationshipsOf(
  table: EntityDefinition,
  column: AttributeDefinition,
  facts: LookupFacts,
): OneToManyDefinition[] {
  const name = column.LogicalName;
  const known = (table.ManyToOneRelationships ?? []).filter(
    ({ ReferencingAttribute }) => ReferencingAttribute === name,
  );
  const stated = facts.relationships.filter((relationship) => relationship.column === name);
  const isGuessed = known.length + stated.length === 0 && "Targets" in column;
  const links: Link[] = isGuessed ? likelyTargets(column, facts).map((target) => ({ target })) : stated;
  const byTarget = new Map(known.map((relationship) => [relationship.ReferencedEntity, relationship]));
  const count = new Set([...byTarget.keys(), ...links.map(({ target }) => target)]).size;
  for (const link of links) {
    const navigation =
      link.navigation ??
      byTarget.get(link.target)?.ReferencingEntityNavigationPropertyName ??
      usualNavigation(table, column, link.target, count);
    byTarget.set(link.target, toRelationship(table.LogicalName, name, { ...link, navigation }));
  }
  return [...byTarget.values()].map((relationship) => ({
    ...relationship,
    ReferencedAttribute: facts.primaryIds.get(relationship.ReferencedEntity) ?? relationship.ReferencedAttribute,
  }));
}

/** The table with the targets of its lookups, and a relationship for each target. */
export function withLookups(table: EntityDefinition, facts: LookupFacts): EntityDefinition {
  const ManyToOneRelationships: OneToManyDefinition[] = [];
  const Attributes = table.Attributes.map((column) => {
    if (column.AttributeType === "PartyList") return { ...column, Targets: likelyTargets(column, facts) };
    // Activities relate their own id to that of the table which they all share. It is no lookup.
    const canPoint = "Targets" in column || (column.AttributeType === "Uniqueidentifier" && !column.IsPrimaryId);
    const relationships = canPoint ? relationshipsOf(table, column, facts) : [];
    ManyToOneRelationships.push(...relationships);
    const targets = relationships.map(({ ReferencedEntity }) => ReferencedEntity);
    const Targets = targets.includes("owner") ? ["systemuser", "team"] : targets.sort();
    return "Targets" in column ? { ...column, Targets } : column;
  });
  return { ...table, Attributes, ManyToOneRelationships };
}
