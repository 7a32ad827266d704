import { select, type XmlElement } from "../xml/read-xml.js";
import { Fields } from "./fields.js";
import { logicalName } from "./table-xml.js";

export interface OneToManyPart {
  kind: "oneToMany";
  name: string;
  /** The table that has the lookup. */
  table: string;
  column: string;
  target: string;
  /** The platform's own relationships do not state their navigation properties. */
  navigation?: string;
  collection?: string;
  onDelete?: string;
  isHierarchical: boolean;
}

export interface ManyToManyPart {
  kind: "manyToMany";
  name: string;
  table: string;
  target: string;
  intersect: string;
  navigation?: string;
  targetNavigation?: string;
}

export type RelationshipPart = OneToManyPart | ManyToManyPart;

/** Reads an `<EntityRelationship>`. One that is only a name, as in `Other/Relationships.xml`, gives nothing. */
export function readRelationship(relationship: XmlElement): RelationshipPart | undefined {
  const fields = new Fields(relationship);
  const name = relationship.attributes.Name ?? "";
  const nameIn = (field: string): string => logicalName(fields.required(field));
  const roles = select(relationship, "EntityRelationshipRoles/EntityRelationshipRole").map((role) => new Fields(role));
  const navigationOf = (field: string, value: string): string | undefined =>
    roles.find((role) => role.text(field) === value)?.text("NavigationPropertyName");

  if (fields.text("FirstEntityName")) {
    return {
      kind: "manyToMany",
      name,
      table: nameIn("FirstEntityName"),
      target: nameIn("SecondEntityName"),
      intersect: (fields.text("IntersectEntityName") ?? name).toLowerCase(),
      navigation: navigationOf("AssociationRoleOrdinal", "1"),
      targetNavigation: navigationOf("AssociationRoleOrdinal", "2"),
    };
  }
  if (!fields.text("ReferencingEntityName")) return undefined;
  return {
    kind: "oneToMany",
    name,
    table: nameIn("ReferencingEntityName"),
    column: nameIn("ReferencingAttributeName"),
    target: nameIn("ReferencedEntityName"),
    navigation: navigationOf("RelationshipRoleType", "1"),
    collection: navigationOf("RelationshipRoleType", "0"),
    onDelete: fields.text("CascadeDelete"),
    isHierarchical: fields.flag("IsHierarchical") ?? false,
  };
}
