import { badPayload, badRequest, invalidArgument, notSimulated } from "../errors.js";
import type { Call } from "../http/call.js";
import { resolveRowUrl } from "../http/locate-row.js";
import type { CollectionNavigation, LookupNavigation, Navigation } from "../metadata/navigation.js";
import { PARTY_ROLES } from "../metadata/party-roles.js";
import { aboutColumn, aboutNavigation } from "../metadata/unknown-names.js";
import type { Table } from "../metadata/table.js";
import { type Changes, isObject, type Reference, type StoredRow, type Value } from "../store/values.js";
import { associate } from "./associate.js";
import { readJsonValue } from "./json-value.js";
import { insertRow, replaceParties, updateRow } from "./save-row.js";

const BIND = "@odata.bind";

/** A body as far as it has been read: the row's own columns, and what must wait until the row has an id. */
interface Draft {
  readonly call: Call;
  readonly table: Table;
  readonly isNew: boolean;
  readonly changes: Changes;
  readonly afterSave: ((own: Reference) => void)[];
}

/** `fixed` holds the values that the URL or a parent row gives, where the body has none. */
export function createFromJson(call: Call, table: Table, json: unknown, fixed: Changes = new Map()): StoredRow {
  const draft = readRow(call, table, json, true);
  return finish(draft, insertRow(call.org, table, new Map([...fixed, ...draft.changes])));
}

export function updateFromJson(
  call: Call,
  table: Table,
  row: StoredRow,
  json: unknown,
  ignored: string[] = [],
): StoredRow {
  const draft = readRow(call, table, json, false);
  for (const column of ignored) draft.changes.delete(column);
  return finish(draft, updateRow(call.org, table, row, draft.changes));
}

function finish({ table, afterSave }: Draft, row: StoredRow): StoredRow {
  for (const step of afterSave) step({ entityType: table.name, id: row.id });
  return row;
}

function readRow(call: Call, table: Table, json: unknown, isNew: boolean): Draft {
  if (!isObject(json)) throw badPayload(table.entitySet, "Microsoft.OData.ODataException: A JSON object was expected.");
  const draft: Draft = { call, table, isNew, changes: new Map(), afterSave: [] };
  const navigations = call.org.catalog.navigations(table);
  for (const [key, value] of Object.entries(json)) {
    const navigation = navigations.get(key);
    if (key.endsWith(BIND)) readBind(draft, key.slice(0, -BIND.length), value);
    else if (key === "@odata.type") checkType(table, value);
    else if (key.includes("@")) checkAnnotation(table, key, json);
    else if (navigation) readNested(draft, navigation, value);
    else readColumn(draft, key, value);
  }
  return draft;
}

/** Annotations are ignored, but a misspelt bind must not vanish. */
function checkAnnotation(table: Table, key: string, json: object): void {
  const name = key.slice(0, key.indexOf("@"));
  if (name && !Object.hasOwn(json, name) && !table.properties.has(name)) throw onlyAnnotated(table, name);
}

function onlyAnnotated(table: Table, name: string): Error {
  return badPayload(
    table.entitySet,
    `Microsoft.OData.ODataException: An undeclared property '${name}' which only has property annotations in the payload but no property value was found in the payload. In OData, only declared navigation properties and declared named streams can be represented as properties without values.`,
  );
}

function checkType(table: Table, type: unknown): void {
  if (String(type).replace(/^#/, "") === `Microsoft.Dynamics.CRM.${table.name}`) return;
  const detail = `The type '${String(type)}' is not compatible with the expected type 'Microsoft.Dynamics.CRM.${table.name}'.`;
  throw badPayload(table.entitySet, `Microsoft.OData.ODataException: ${detail}`);
}

function readColumn(draft: Draft, key: string, json: unknown): void {
  const { call, table, isNew } = draft;
  const column = table.properties.get(key);
  if (!column) {
    const detail = `Invalid property '${key}' was found in entity 'Microsoft.Dynamics.CRM.${table.name}'.`;
    throw aboutColumn(badPayload(table.entitySet, `Microsoft.Crm.CrmException: ${detail}`), table, key);
  }
  if (column.type === "lookup") {
    throw badRequest(
      "CRM do not support direct update of Entity Reference properties, Use Navigation properties instead.",
    );
  }
  if (isNew && json !== null && column.type === "image" && column.definition.IsPrimaryImage === false) {
    throw badRequest(`Non-primary image attribute ${key} is not allowed during Create operation.`, "0x80090487");
  }
  set(draft, column.name, readJsonValue(call.org, table, column, json));
}

/** The platform drops a value for a read-only column without a word. */
function set({ table, isNew, changes }: Draft, name: string, value: Value | null): void {
  const column = table.columns.get(name);
  if (isNew ? column?.canCreate : column?.canUpdate) changes.set(name, value);
}

/** Emptying one navigation property of a lookup does not undo a bind to its sibling in the same body. */
function clear(draft: Draft, { column }: LookupNavigation): void {
  if (!draft.changes.has(column)) set(draft, column, null);
}

function readBind(draft: Draft, name: string, json: unknown): void {
  const { call, table } = draft;
  const navigation = call.org.catalog.navigations(table).get(name);
  const refuse = (detail: string): Error => badPayload(table.entitySet, `Microsoft.OData.ODataException: ${detail}`);
  if (!navigation) throw aboutNavigation(onlyAnnotated(table, name), table, name);
  if (navigation.kind !== "lookup") {
    if (!Array.isArray(json)) throw refuse(`The 'odata.bind' annotation of the collection '${name}' must be an array.`);
    if (!draft.isNew) throw notSimulated(`binding the collection ${name} in an update. Use $ref.`);
    draft.afterSave.push((own) => {
      for (const url of json) associate(call.org, own, navigation, resolveRowUrl(call, url, navigation).row);
    });
  } else if (json !== null) {
    const { table: target, row } = resolveRowUrl(call, json, navigation);
    set(draft, navigation.column, { entityType: target.name, id: row.id });
  } else if (call.org.assume.nullBind === "refused") {
    throw refuse("The 'odata.bind' instance or property annotation has a null value.");
  } else if (call.org.assume.nullBind === "clears") clear(draft, navigation);
}

function readNested(draft: Draft, navigation: Navigation, json: unknown): void {
  const { call, table } = draft;
  if (navigation.kind === "lookup" && json === null) return clear(draft, navigation);
  if (navigation.kind === "lookup" ? !isObject(json) : !Array.isArray(json)) {
    const expected = navigation.kind === "lookup" ? "'StartObject'" : "'StartArray'";
    const detail = `An unexpected node was found when trying to read the value of the navigation property '${navigation.name}'; a ${expected} node was expected.`;
    throw badPayload(table.entitySet, `Microsoft.OData.ODataException: ${detail}`);
  }
  if (navigation.kind === "children" && navigation.target === "activityparty" && navigation.column === "activityid") {
    return readParties(draft, json as unknown[]);
  }
  if (!draft.isNew) {
    throw badRequest("Deep update of navigation properties is not allowed. Use @odata.bind or a separate request.");
  }
  if (navigation.kind !== "lookup") {
    draft.afterSave.push((own) => (json as unknown[]).forEach((child) => createRelated(call, own, navigation, child)));
    return;
  }
  if (navigation.target === "principal") throw notSimulated("creating an owner inside a row");
  const { id } = createFromJson(call, call.org.catalog.target(navigation), json);
  set(draft, navigation.column, { entityType: navigation.target, id });
}

export function createRelated(call: Call, own: Reference, navigation: CollectionNavigation, json: unknown): StoredRow {
  const target = call.org.catalog.target(navigation);
  if (navigation.kind === "children") return createFromJson(call, target, json, new Map([[navigation.column, own]]));
  const row = createFromJson(call, target, json);
  associate(call.org, own, navigation, row);
  return row;
}

function readParties({ call, table, afterSave }: Draft, list: unknown[]): void {
  const { org } = call;
  const parties = list.map((json) => readRow(call, org.catalog.table("activityparty"), json, true).changes);
  const roles = parties.map((party) => party.get("participationtypemask"));
  if (roles.some((role) => typeof role !== "number")) throw invalidArgument("A party needs a participationtypemask.");
  if (parties.some((party) => !party.get("partyid") && !party.get("addressused"))) {
    throw invalidArgument("A party needs a partyid or an addressused.");
  }
  const replaced = org.assume.partiesReplaceAllRoles || list.length === 0 ? [...roles, ...PARTY_ROLES.values()] : roles;
  afterSave.push((own) => replaceParties(org, table, own.id, replaced, parties));
}
