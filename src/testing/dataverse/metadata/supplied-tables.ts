import { defineTable } from "./define-table.js";
import type { EntityDefinition, ManyToManyDefinition } from "./entity-definition.js";
import { PARTY_ROLES } from "./party-roles.js";
import type { TableSpec } from "./table-spec.js";

let principals: EntityDefinition[] | undefined;

/** Every organisation has users and teams, and one with activities has parties, whatever metadata a test brings. */
export function suppliedTables(given: ReadonlyMap<string, EntityDefinition>): EntityDefinition[] {
  principals ??= definePrincipals();
  const activities = [...given.values()].filter((definition) => definition.IsActivity);
  const parties = activities.length > 0 && !given.has("activityparty") ? [defineParties(activities)] : [];
  return [...principals.filter((definition) => !given.has(definition.LogicalName)), ...parties];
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
