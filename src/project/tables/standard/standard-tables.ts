import { defineTable, type EntityDefinition } from "../../../testing/dataverse/door.js";
import { annotation, appointment, email, phonecall, task } from "./activities.js";
import { lookup, readOnly, type StandardTable } from "./columns.js";
import { account, contact } from "./customers.js";
import { businessunit, MEMBERSHIPS, queue, role, systemuser, team } from "./security.js";
import { environmentvariabledefinition, environmentvariablevalue, transactioncurrency } from "./settings.js";

/** A solution holds only the part of a standard table that it changed. These are the columns that scripts use most. */
const TABLES = new Map<string, StandardTable>(
  Object.entries({
    account,
    contact,
    systemuser,
    team,
    businessunit,
    role,
    queue,
    ...MEMBERSHIPS,
    task,
    email,
    phonecall,
    appointment,
    annotation,
    transactioncurrency,
    environmentvariabledefinition,
    environmentvariablevalue,
  }),
);

export const STANDARD_NAMES: readonly string[] = [...TABLES.keys()];

export function standardTable(name: string): EntityDefinition | undefined {
  if (!TABLES.has(name)) return undefined;
  const { lacks = [], isBusinessOwned, ...spec } = TABLES.get(name)!;
  const isOwned = defineTable(name, { ownership: spec.ownership }).OwnershipType === "UserOwned";
  const owningbusinessunit = readOnly(lookup("Owning Business Unit", "businessunit"));
  const table = defineTable(name, { ...spec, columns: { ...spec.columns, ...(isOwned && { owningbusinessunit }) } });
  const isIntersect = name in MEMBERSHIPS;
  return {
    ...table,
    ...(isBusinessOwned && { OwnershipType: "BusinessOwned" }),
    ...(isIntersect && { IsIntersect: true, PrimaryNameAttribute: null }),
    Attributes: table.Attributes.filter(({ LogicalName }) => !lacks.includes(LogicalName)),
    // The other lookups are named by the platform's rule later, without the collections that `defineTable` makes up.
    ManyToOneRelationships: table.ManyToOneRelationships?.filter(({ ReferencingAttribute }) => {
      const column = spec.columns[ReferencingAttribute];
      return column && "collection" in column && column.collection;
    }),
  };
}
