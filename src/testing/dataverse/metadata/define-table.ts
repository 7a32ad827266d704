import { checkedColumn, checkTable } from "./check-table-spec.js";
import { defineAttribute, defineLabel, defineStateAttributes } from "./define-attribute.js";
import { defineLookupRelationships, defineManyToMany, definePartiesRelationship } from "./define-relationship.js";
import type { AttributeDefinition, EntityDefinition } from "./entity-definition.js";
import { metadataId } from "./metadata-id.js";
import { PARTY_ROLES } from "./party-roles.js";
import type { ColumnSpec, DetailedColumnSpec, LookupSpec, TableSpec } from "./table-spec.js";

const PEOPLE = new Set(["contact", "lead", "systemuser"]);
const UNOWNED = new Set(["systemuser", "team", "businessunit", "activityparty"]);

const DEFAULT_STATES = {
  0: { label: "Active", statuses: { 1: "Active" } },
  1: { label: "Inactive", statuses: { 2: "Inactive" } },
};
const ACTIVITY_STATES = {
  0: { label: "Open", statuses: { 1: "Open" } },
  1: { label: "Completed", statuses: { 2: "Completed" } },
  2: { label: "Canceled", statuses: { 3: "Canceled" } },
};

/** Makes the `EntityDefinitions` reply for a table from a short description. */
export function defineTable(name: string, spec: TableSpec = {}): EntityDefinition {
  checkTable(name, spec);
  const isActivity = spec.activity ?? false;
  const isOwned = (spec.ownership ?? (UNOWNED.has(name) ? "organization" : "user")) === "user";
  const primaryId = spec.primaryId ?? (isActivity ? "activityid" : `${name}id`);
  const primaryName = spec.primaryName ?? defaultPrimaryName(name, isActivity);
  const columns = Object.entries({
    [primaryId]: "guid",
    ...nameColumns(primaryName),
    ...(isActivity ? activityColumns(spec) : {}),
    ...(isOwned ? OWNER_COLUMNS : {}),
    ...(spec.elastic ? ELASTIC_COLUMNS : {}),
    ...AUDIT_COLUMNS,
    ...spec.columns,
  } satisfies Record<string, ColumnSpec>).map(
    ([column, given]) => [column, checkedColumn(name, column, given)] as const,
  );

  const attributes = columns.map(([column, details]) => defineAttribute(name, column, details));
  const states = defineStateAttributes(name, spec.states ?? (isActivity ? ACTIVITY_STATES : DEFAULT_STATES));
  attributes.push(...states.filter((state) => !columns.some(([column]) => column === state.LogicalName)));
  for (const [column] of columns.filter(([, { type }]) => type === "file")) {
    const fileName = defineAttribute(name, `${column}_name`, { type: "text", maxLength: 200, readOnly: true });
    attributes.push({ ...fileName, AttributeOf: column });
  }
  markPrimaries(attributes, primaryId, primaryName);

  const manyToOne = columns.flatMap(([column, details]) =>
    isLookup(details) ? defineLookupRelationships(name, column, details, isActivity) : [],
  );
  return {
    MetadataId: metadataId(name),
    LogicalName: name,
    SchemaName: name,
    EntitySetName: spec.entitySet ?? plural(name),
    DisplayName: defineLabel(spec.label ?? name),
    DisplayCollectionName: defineLabel(plural(spec.label ?? name)),
    PrimaryIdAttribute: primaryId,
    PrimaryNameAttribute: primaryName,
    IsActivity: isActivity,
    IsCustomEntity: name.includes("_"),
    IsIntersect: false,
    ...(spec.elastic && { TableType: "Elastic" }),
    IsPrivate: false,
    OwnershipType: isOwned ? "UserOwned" : "OrganizationOwned",
    Attributes: attributes,
    ManyToOneRelationships: manyToOne,
    OneToManyRelationships: [
      ...manyToOne.filter((relationship) => relationship.ReferencedEntity === name),
      ...(isActivity ? [definePartiesRelationship(name)] : []),
    ],
    ManyToManyRelationships: Object.entries(spec.manyToMany ?? {}).map(([relationship, other]) =>
      defineManyToMany(name, relationship, typeof other === "string" ? { target: other } : other),
    ),
    Keys: defineKeys(name, spec, attributes),
  };
}

const AUDIT_COLUMNS: Record<string, ColumnSpec> = {
  createdon: { type: "datetime", label: "Created On", readOnly: true },
  modifiedon: { type: "datetime", label: "Modified On", readOnly: true },
  createdby: { type: "lookup", target: "systemuser", label: "Created By", readOnly: true },
  modifiedby: { type: "lookup", target: "systemuser", label: "Modified By", readOnly: true },
  versionnumber: { type: "bigint", label: "Version Number", readOnly: true },
};

const ELASTIC_COLUMNS: Record<string, ColumnSpec> = {
  partitionid: { type: "text", label: "Partition Id" },
  ttlinseconds: { type: "integer", label: "Time to live" },
};

const OWNER_COLUMNS: Record<string, ColumnSpec> = {
  ownerid: { type: "owner", label: "Owner" },
  owninguser: { type: "lookup", target: "systemuser", label: "Owning User", readOnly: true },
  owningteam: { type: "lookup", target: "team", label: "Owning Team", readOnly: true },
};

function nameColumns(primaryName: string): Record<string, ColumnSpec> {
  if (primaryName !== "fullname") {
    return { [primaryName]: { type: "text", label: primaryName === "subject" ? "Subject" : "Name", maxLength: 200 } };
  }
  return {
    fullname: { type: "text", label: "Full Name", maxLength: 160, readOnly: true },
    firstname: { type: "text", label: "First Name", maxLength: 50 },
    lastname: { type: "text", label: "Last Name", maxLength: 50 },
  };
}

function activityColumns({ columns = {} }: TableSpec): Record<string, ColumnSpec> {
  const hasParties = Object.keys(columns).some((column) => PARTY_ROLES.has(column));
  return {
    activitytypecode: { type: "entityname", label: "Activity Type", readOnly: true },
    description: { type: "memo", label: "Description" },
    regardingobjectid: { type: "lookup", target: ["account", "contact"], label: "Regarding" },
    ...(hasParties ? {} : { from: "partylist", to: "partylist", cc: "partylist", bcc: "partylist" }),
  };
}

function defaultPrimaryName(table: string, isActivity: boolean): string {
  if (isActivity) return "subject";
  return PEOPLE.has(table) ? "fullname" : `${table.slice(0, table.indexOf("_") + 1)}name`;
}

function isLookup(spec: DetailedColumnSpec): spec is LookupSpec {
  return spec.type === "lookup" || spec.type === "customer" || spec.type === "owner";
}

function markPrimaries(attributes: AttributeDefinition[], primaryId: string, primaryName: string): void {
  const images = attributes.filter((attribute) => attribute.AttributeTypeName?.Value === "ImageType");
  for (const attribute of attributes) {
    if (attribute.LogicalName === primaryId) Object.assign(attribute, { IsPrimaryId: true, IsValidForUpdate: false });
    if (attribute.LogicalName === primaryName) attribute.IsPrimaryName = true;
    if (images.includes(attribute)) attribute.IsPrimaryImage = attribute === images[0];
  }
}

function defineKeys(table: string, spec: TableSpec, attributes: AttributeDefinition[]): EntityDefinition["Keys"] {
  return Object.entries(spec.keys ?? {}).map(([key, columns]) => {
    const missing = columns.find((column) => !attributes.some((attribute) => attribute.LogicalName === column));
    if (missing) throw new Error(`defineTable("${table}"): key ${key} names ${missing}, which is not in columns.`);
    return {
      MetadataId: metadataId(`${table}:${key}`),
      LogicalName: key.toLowerCase(),
      SchemaName: key,
      DisplayName: defineLabel(key),
      EntityLogicalName: table,
      KeyAttributes: [...columns],
      EntityKeyIndexStatus: "Active",
    };
  });
}

function plural(name: string): string {
  if (/[^aeiou]y$/.test(name)) return `${name.slice(0, -1)}ies`;
  return /(s|x|z|ch|sh)$/.test(name) ? `${name}es` : `${name}s`;
}
