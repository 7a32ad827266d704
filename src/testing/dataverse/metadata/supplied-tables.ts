import { definePartiesRelationship } from "./define-relationship.js";
import { ACTIVITY_POINTER } from "./derived-tables.js";
import { defineTable } from "./define-table.js";
import type { EntityDefinition, ManyToManyDefinition } from "./entity-definition.js";
import { PARTY_ROLES } from "./party-roles.js";
import type { ColumnSpec, TableSpec } from "./table-spec.js";

let principals: EntityDefinition[] | undefined;

/** Every organisation has users and teams, and one with activities has parties and pointers, whatever metadata a test brings. */
export function suppliedTables(given: ReadonlyMap<string, EntityDefinition>): EntityDefinition[] {
  principals ??= definePrincipals();
  const activities = [...given.values()].filter((definition) => definition.IsActivity);
  const derived = activities.length > 0 ? [defineParties(activities), definePointers(activities)] : [];
  return [...principals, ...derived].filter((definition) => !given.has(definition.LogicalName));
}

function definePrincipals(): EntityDefinition[] {
  const businessunitid = { type: "lookup", target: "businessunit" } as const;
  return [
    defineStateless("systemuser", {
      label: "User",
      columns: {
        domainname: { type: "text", maxLength: 1024 },
        internalemailaddress: "text",
        isdisabled: "boolean",
        azureactivedirectoryobjectid: "guid",
        businessunitid,
      },
      manyToMany: { teammembership_association: { target: "team", intersect: "teammembership" } },
    }),
    defineStateless("team", { label: "Team", columns: { businessunitid } }),
  ];
}

function defineParties(activities: EntityDefinition[]): EntityDefinition {
  const partyColumns = activities
    .flatMap((activity) => activity.Attributes)
    .filter(({ LogicalName }) => PARTY_ROLES.has(LogicalName) || LogicalName === "regardingobjectid");
  const parties = [...new Set(["systemuser", "team", ...partyColumns.flatMap((column) => column.Targets ?? [])])];
  const names = activities.map((activity) => activity.LogicalName);
  const byTarget = (targets: string[], name: (target: string) => string): Record<string, string> =>
    Object.fromEntries(targets.map((target) => [target, name(target)]));
  const roles = ["Sender", "To Recipient", "CC Recipient", "BCC Recipient", "Required attendee", "Optional attendee"];
  roles.push("Organizer", "Regarding", "Owner", "Resource", "Customer", "Chat Participant", "Related");
  return defineStateless("activityparty", {
    label: "Activity Party",
    primaryName: "addressused",
    columns: {
      activityid: {
        type: "lookup",
        target: names,
        navigation: byTarget(names, (name) => `activityid_${name}`),
        collection: byTarget(names, (name) => `${name}_activity_parties`),
      },
      partyid: { type: "lookup", target: parties, collection: byTarget(parties, (name) => `${name}_activity_parties`) },
      participationtypemask: { type: "choice", options: Object.fromEntries(roles.map((role, at) => [at + 1, role])) },
    },
  });
}

/** The columns that all activities share. */
function definePointers(activities: EntityDefinition[]): EntityDefinition {
  const regarding = activities.flatMap(({ Attributes }) =>
    Attributes.filter(({ LogicalName }) => LogicalName === "regardingobjectid"),
  );
  const targets = [...new Set(regarding.flatMap(({ Targets }) => Targets ?? []))];
  const byTarget = (name: (target: string) => string): Record<string, string> =>
    Object.fromEntries(targets.map((target) => [target, name(target)]));
  const collectionOf = (target: string): string =>
    `${/^(account|contact|lead|opportunity|incident)$/.test(target) ? target.replace(/./, (initial) => initial.toUpperCase()) : target}_ActivityPointers`;
  const regardingobjectid: ColumnSpec = {
    type: "lookup",
    target: targets,
    navigation: byTarget((target) => `regardingobjectid_${target}`),
    collection: byTarget(collectionOf),
  };
  const states = ["Open", "Completed", "Canceled", "Scheduled"].map((label, state) => ({
    label,
    statuses: { [state + 1]: label },
  }));
  const definition = defineTable(ACTIVITY_POINTER, {
    label: "Activity",
    primaryId: "activityid",
    primaryName: "subject",
    states: { ...states },
    columns: {
      activitytypecode: "entityname",
      description: "memo",
      prioritycode: { type: "choice", options: { 0: "Low", 1: "Normal", 2: "High" } },
      scheduledstart: "datetime",
      scheduledend: "datetime",
      scheduleddurationminutes: "integer",
      actualstart: "datetime",
      actualend: "datetime",
      actualdurationminutes: "integer",
      ...(targets.length > 0 && { regardingobjectid }),
    },
  });
  // A status means something else in each activity table, so it has no label here.
  const Attributes = definition.Attributes.map((column) =>
    column.LogicalName === "statuscode" ? { ...column, OptionSet: null } : column,
  );
  return { ...definition, Attributes, OneToManyRelationships: [definePartiesRelationship(ACTIVITY_POINTER)] };
}

export function defineIntersect(relationship: ManyToManyDefinition): EntityDefinition {
  const name = relationship.IntersectEntityName.toLowerCase();
  const columns = [relationship.Entity1IntersectAttribute, relationship.Entity2IntersectAttribute];
  const definition = defineTable(name, {
    entitySet: `${name}set`,
    ownership: "organization",
    columns: Object.fromEntries(columns.map((column) => [column.toLowerCase(), "guid"])),
  });
  const Attributes = definition.Attributes.filter((attribute) => attribute.AttributeType === "Uniqueidentifier");
  return { ...definition, IsIntersect: true, PrimaryNameAttribute: null, Attributes, ManyToOneRelationships: [] };
}

/** The type behind `ownerid`. Users and teams extend it, and it has nothing but their id. */
export const PRINCIPAL: EntityDefinition = {
  LogicalName: "principal",
  EntitySetName: "principals",
  PrimaryIdAttribute: "ownerid",
  Attributes: [{ LogicalName: "ownerid", AttributeType: "Uniqueidentifier" }],
};

function defineStateless(name: string, spec: TableSpec): EntityDefinition {
  const definition = defineTable(name, spec);
  const Attributes = definition.Attributes.filter(({ AttributeType }) => !["State", "Status"].includes(AttributeType));
  return { ...definition, Attributes };
}
