import type { ManyToManyDefinition, OneToManyDefinition } from "./entity-definition.js";
import type { Table } from "./table.js";

export interface LookupNavigation {
  readonly kind: "lookup";
  readonly name: string;
  /** "principal" for an owner. */
  readonly target: string;
  readonly column: string;
}

export interface ChildrenNavigation {
  readonly kind: "children";
  readonly name: string;
  readonly target: string;
  /** The lookup on the target. */
  readonly column: string;
}

export interface ManyToManyNavigation {
  readonly kind: "many";
  readonly name: string;
  readonly target: string;
  readonly intersect: string;
  readonly ownColumn: string;
  readonly targetColumn: string;
}

export type CollectionNavigation = ChildrenNavigation | ManyToManyNavigation;
export type Navigation = LookupNavigation | CollectionNavigation;

export interface Relationships {
  readonly ManyToOneRelationships: readonly OneToManyDefinition[];
  readonly OneToManyRelationships: readonly OneToManyDefinition[];
  readonly ManyToManyRelationships: readonly ManyToManyDefinition[];
}

export function pointsAt(navigation: LookupNavigation, table: string): boolean {
  return navigation.target === "principal" ? table === "systemuser" || table === "team" : navigation.target === table;
}

export function readNavigations(table: Table, relationships: Relationships, inherit: boolean): Map<string, Navigation> {
  const lookups = relationships.ManyToOneRelationships.filter(({ ReferencingAttribute }) =>
    canPoint(table, ReferencingAttribute),
  ).map((relationship): LookupNavigation => ({
    kind: "lookup",
    name: relationship.ReferencingEntityNavigationPropertyName ?? "",
    target: relationship.ReferencedEntity === "owner" ? "principal" : relationship.ReferencedEntity,
    column: relationship.ReferencingAttribute,
  }));
  const children = relationships.OneToManyRelationships.map((relationship): ChildrenNavigation => ({
    kind: "children",
    name: relationship.ReferencedEntityNavigationPropertyName ?? "",
    target: relationship.ReferencingEntity,
    column: relationship.ReferencingAttribute,
  }));
  const many = relationships.ManyToManyRelationships.flatMap((relationship) => sidesOf(relationship, table.name));
  const navigations = new Map<string, Navigation>();
  for (const navigation of [...lookups, ...children, ...many, ...inherited(table, lookups, inherit)]) {
    if (navigation.name && !navigations.has(navigation.name)) navigations.set(navigation.name, navigation);
  }
  return navigations;
}

/** Some columns, such as `stageid`, are plain GUIDs and yet have a relationship. */
function canPoint(table: Table, column: string): boolean {
  const type = table.columns.get(column)?.type;
  return type === "lookup" || (type === "guid" && column !== table.primaryId);
}

/** A relationship from a table to itself has two sides on that table. */
export function sidesOf(relationship: ManyToManyDefinition, table: string): ManyToManyNavigation[] {
  const side = (own: 1 | 2, other: 1 | 2): ManyToManyNavigation[] => {
    if (relationship[`Entity${own}LogicalName`] !== table) return [];
    return [
      {
        kind: "many",
        name: relationship[`Entity${own}NavigationPropertyName`] ?? "",
        target: relationship[`Entity${other}LogicalName`],
        intersect: relationship.IntersectEntityName.toLowerCase(),
        ownColumn: relationship[`Entity${own}IntersectAttribute`].toLowerCase(),
        targetColumn: relationship[`Entity${other}IntersectAttribute`].toLowerCase(),
      },
    ];
  };
  return [...side(1, 2), ...side(2, 1)];
}

/** What an activity has from `activitypointer`. Real metadata may list no relationship for its owner at all. */
function inherited(table: Table, lookups: LookupNavigation[], inherit: boolean): LookupNavigation[] {
  const hasOwnName = lookups.some(({ column }) => column === "ownerid");
  const needsOwner = table.columns.get("ownerid")?.attributeType === "Owner" && (inherit || !hasOwnName);
  const owner: LookupNavigation[] = needsOwner
    ? [{ kind: "lookup", name: "ownerid", target: "principal", column: "ownerid" }]
    : [];
  if (!table.isActivity || !inherit) return owner;
  const regarding = lookups.filter(({ column }) => column === "regardingobjectid");
  return [...owner, ...regarding.map((lookup) => ({ ...lookup, name: `regardingobjectid_${lookup.target}` }))];
}
