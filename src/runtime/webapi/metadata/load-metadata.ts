import { NAMESPACE, quote } from "../../odata/literals.js";
import { withNearest } from "../../schema/names.js";
import {
  readDefinition,
  readNames,
  type AttributeDefinition,
  type NamesDefinition,
  type TableDefinition,
} from "../../schema/read-definition.js";
import type { TableNames, TableSchema } from "../../schema/table.js";
import { readFirstPage } from "../read/paging.js";
import { DataverseError } from "../transport/dataverse-error.js";
import type { CallOptions } from "../transport/client-options.js";
import { readJson } from "../transport/http-reply.js";
import type { Transport } from "../transport/transport.js";

/** The two names by which a table can be asked for. */
export type NameProperty = "LogicalName" | "EntitySetName";

const NAMES = "$select=LogicalName,EntitySetName,PrimaryIdAttribute";
const DETAILS =
  "$expand=Attributes($select=LogicalName,AttributeOf,AttributeType,AttributeTypeName,IsValidForCreate,IsValidForUpdate)," +
  "ManyToOneRelationships($select=ReferencingAttribute,ReferencedEntity,ReferencingEntityNavigationPropertyName)," +
  "OneToManyRelationships($select=ReferencingAttribute,ReferencingEntity,ReferencedEntityNavigationPropertyName)," +
  "ManyToManyRelationships($select=IntersectEntityName," +
  "Entity1LogicalName,Entity1IntersectAttribute,Entity1NavigationPropertyName," +
  "Entity2LogicalName,Entity2IntersectAttribute,Entity2NavigationPropertyName)";

/** Three requests side by side: a column's targets and date behaviour can be selected only behind a cast. */
export async function loadTable(transport: Transport, name: string, options: CallOptions): Promise<TableSchema> {
  const path = `EntityDefinitions(LogicalName=${encodeURIComponent(quote(name))})`;
  const cast = (type: string, property: string): Promise<AttributeDefinition[]> =>
    readFirstPage(
      transport,
      { path: `${path}/Attributes/${NAMESPACE}${type}AttributeMetadata?$select=LogicalName,${property}` },
      options,
    );
  // An on-premises server has no elastic tables, and would refuse the property.
  const tableType = transport.root().endsWith("/v9.2/") ? ",TableType" : "";
  try {
    const [reply, ...details] = await Promise.all([
      transport.send({ path: `${path}?${NAMES},PrimaryNameAttribute${tableType}&${DETAILS}` }, options),
      cast("Lookup", "Targets"),
      cast("DateTime", "DateTimeBehavior"),
    ]);
    const definition = readJson(reply, "Attributes") as unknown as TableDefinition;
    const detailsOf = new Map(details.flat().map((column) => [column.LogicalName, column]));
    const Attributes = definition.Attributes.map((column) => ({ ...column, ...detailsOf.get(column.LogicalName) }));
    return readDefinition({ ...definition, Attributes });
  } catch (error) {
    if (error instanceof DataverseError && error.status === 404)
      await loadNames(transport, "LogicalName", name, options);
    throw error;
  }
}

/** Binding to a table takes only its names, which are a small fraction of its metadata. */
export async function loadNames(
  transport: Transport,
  property: NameProperty,
  name: string,
  options: CallOptions,
): Promise<TableNames> {
  const filter = encodeURIComponent(`${property} eq ${quote(name)}`);
  const [found] = await readFirstPage<NamesDefinition>(
    transport,
    { path: `EntityDefinitions?${NAMES}&$filter=${filter}` },
    options,
  );
  if (found?.[property] === name) return readNames(found);

  const all = await readFirstPage<NamesDefinition>(
    transport,
    { path: `EntityDefinitions?$select=${property}` },
    options,
  );
  const candidates = all.map((table) => table[property]).filter(Boolean);
  throw new Error(`There is no table ${withNearest(name, candidates)}`);
}
