import type { JsonObject } from "../odata/objects.js";
import { columnOf } from "../schema/names.js";
import type { Column, TableSchema } from "../schema/table.js";

/** The parts of `Xrm` that rows are read through. Keep the one of the event: a test lends it only for so long. */
export type Platform = Pick<Xrm.XrmStatic, "Utility" | "WebApi">;

/** What `getEntityMetadata` says of a column. Microsoft does not document the descriptor, so it may be missing. */
interface PlatformColumn {
  LogicalName: string;
  AttributeType: number;
  OptionSet?: object;
  attributeDescriptor?: { Behavior?: number; Targets?: string[] };
}

const DATE = 2;
const VIRTUAL = 17;
const GUID = 15;
/** Customer, lookup and owner. */
const LOOKUPS = [1, 6, 9];
const TABLE_NAME = 20;
/** Memo and string. */
const TEXTS = [7, 14];
/** By behaviour, which counts from 1. */
const DATE_KINDS = ["instant", "day", "clock"] as const;

/**
 * A table as the app knows it, with those of `names` that are its columns. It has no relationships, and a lookup whose
 * targets the app does not tell has none.
 */
export async function describeTable({ Utility }: Platform, name: string, names: string[]): Promise<TableSchema> {
  const metadata = await Utility.getEntityMetadata(name, names);
  const columns = metadata.Attributes.get() as unknown as PlatformColumn[];
  const id = metadata.PrimaryIdAttribute;
  return {
    format: 1,
    name,
    set: metadata.EntitySetName,
    id,
    primaryName: metadata.PrimaryNameAttribute,
    columns: { ...Object.fromEntries(columns.map((column) => [column.LogicalName, kindOf(column)])), [id]: "guid" },
    collections: {},
  };
}

function kindOf({ AttributeType: type, OptionSet, attributeDescriptor }: PlatformColumn): Column {
  const { Behavior = 1, Targets } = attributeDescriptor ?? {};
  if (LOOKUPS.includes(type)) return { lookup: Object.fromEntries((Targets ?? []).map((target) => [target, ""])) };
  if (type === DATE) return DATE_KINDS[Behavior - 1] ?? "instant";
  if (type === VIRTUAL && OptionSet) return "choices";
  if (type === TABLE_NAME) return "table";
  return TEXTS.includes(type) ? "text" : type === GUID ? "guid" : "value";
}

/**
 * Rows as the platform gives them, from the server or from a device's offline store. FetchXML names a lookup the same
 * way in both. `filter` is a `<filter>` element.
 */
export async function fetchRows(
  { Utility, WebApi }: Platform,
  table: TableSchema,
  select: readonly string[],
  filter: string,
  top: number,
): Promise<JsonObject[]> {
  // Names go into the XML as they are, so each must be one that the platform has given.
  for (const name of select) if (name !== table.primaryName) columnOf(table, name);
  const attributes = [...new Set([table.id, ...select])].map((name) => `<attribute name="${name}"/>`).join("");
  const xml = `<fetch top="${top}"><entity name="${table.name}">${attributes}${filter}</entity></fetch>`;
  // The reference says not to encode it, and does not say what then becomes of the characters that a URL reserves.
  const options = `?fetchXml=${/[&#+%]/.test(xml) ? encodeURIComponent(xml) : xml}`;
  // An offline-first app is always "offline", and reaches the tables that it has no copy of through the network.
  const needsServer = Utility.getGlobalContext().client.isOffline() && !WebApi.isAvailableOffline(table.name);
  return (await (needsServer ? WebApi.online : WebApi).retrieveMultipleRecords<JsonObject>(table.name, options))
    .entities;
}
