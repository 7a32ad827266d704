import { gettersOf, hasFields, takeGetter } from "../odata/getters.js";
import { quote } from "../odata/literals.js";
import { checkDepth, type JsonObject } from "../odata/objects.js";
import { prepareData } from "../odata/prepare-for-odata.js";
import { readFirstPage } from "../webapi/read/paging.js";
import type { Transport } from "../webapi/transport/transport.js";

/** A getter beside fields. It is data if it names a column or a relationship, and else a mere convenience. */
interface Getter {
  /** The navigation properties that lead to its row, and then its name. */
  readonly path: readonly string[];
  readonly get: () => unknown;
  /** Its row in the body. */
  readonly wire: JsonObject;
}

/** The wire names of a table. A navigation property gives the filter that finds the table at its other end. */
type Members = Map<string, string | undefined>;

type Definition = Record<string, Record<string, string>[] | undefined>;

/** For each kind of relationship, the properties that hold a navigation property and the table that it leads to. */
const NAVIGATIONS = [
  ["ManyToOneRelationships", "ReferencingEntityNavigationPropertyName", "ReferencedEntity"],
  ["OneToManyRelationships", "ReferencedEntityNavigationPropertyName", "ReferencingEntity"],
  ["ManyToManyRelationships", "Entity1NavigationPropertyName", "Entity2LogicalName"],
  ["ManyToManyRelationships", "Entity2NavigationPropertyName", "Entity1LogicalName"],
] as const;

const loaded = new Map<string, Members>();

/** The body of a write, from the data as it is at the call. Only a getter beside fields makes it wait, for metadata. */
export function takeData(transport: Transport, set: string, data: object): string | Promise<string> {
  const getters: Getter[] = [];
  const prepare = (given: object, above: readonly string[]): JsonObject =>
    prepareData(given, (row, wire, prefix) => {
      const way = [...above, ...(prefix.match(/[^.[\]]+(?=[.[])/g) ?? [])];
      checkDepth(way.length, "The data");
      for (const name of hasFields(row) ? gettersOf(row) : []) {
        getters.push({ path: [...way, name], get: takeGetter(row, name), wire });
      }
    });
  const body = prepare(data, []);
  const addGetters = async (): Promise<string> => {
    // The list grows if a getter gives a row that has getters too.
    for (const { path, get, wire } of getters) {
      const name = path.at(-1) as string;
      if (await isMember(transport, set, path)) Object.assign(wire, prepare({ [name]: get() }, path.slice(0, -1)));
    }
    return JSON.stringify(body);
  };
  return getters.length ? addGetters() : JSON.stringify(body);
}

async function isMember(transport: Transport, set: string, path: readonly string[]): Promise<boolean> {
  if (path.at(-1)?.includes("@")) return true;
  let table: string | undefined = `EntitySetName eq ${quote(set)}`;
  for (const name of path) {
    const members: Members | undefined = table ? await membersOf(transport, table) : undefined;
    if (!members?.has(name)) return false;
    table = members.get(name);
  }
  return true;
}

async function membersOf(transport: Transport, filter: string): Promise<Members> {
  const known = loaded.get(transport.root() + filter);
  if (known) return known;
  const kinds = new Set(NAVIGATIONS.map(([kind]) => kind));
  const selectOf = (kind: string): string[] => NAVIGATIONS.flatMap(([own, ...names]) => (own === kind ? names : []));
  const expand = ["Attributes($select=LogicalName)", ...[...kinds].map((kind) => `${kind}($select=${selectOf(kind)})`)];
  const path = `EntityDefinitions?$select=LogicalName&$expand=${expand}&$filter=${encodeURIComponent(filter)}`;
  const [table = {}] = await readFirstPage<Definition>(transport, { path }, {});

  const members: Members = new Map(table.Attributes?.map((column) => [column.LogicalName as string, undefined]));
  for (const [kind, navigation, target] of NAVIGATIONS) {
    for (const item of table[kind] ?? []) {
      members.set(item[navigation] as string, `LogicalName eq ${quote(item[target] as string)}`);
    }
  }
  loaded.set(transport.root() + filter, members);
  return members;
}
