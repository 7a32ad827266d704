import type { JsonObject } from "../../odata/objects.js";
import { isPartyList, type Column, type TableSchema } from "../../schema/table.js";
import { CALL_OPTIONS, checkOptions } from "../check-options.js";
import { joinPages } from "../client.js";
import { connectionOf } from "../connection.js";
import { readOutline, type Entity } from "./fetch-outline.js";
import { readFetchPages } from "./fetch-paging.js";
import { looseReader } from "./loose-row.js";
import type { CallOptions } from "../transport/client-options.js";
import { ANNOTATIONS } from "./paging.js";
import type { AnyClient } from "../typed-client.js";
import type { Row } from "../untyped-client.js";

/** The rows of every page of a FetchXML query. A linked column's key is `alias.column`. */
export function fetchXml(api: AnyClient, xml: string, options?: CallOptions): Promise<Row[]> {
  return joinPages(readRows(api, xml, options, false));
}

/** The same rows a page at a time. The query's `count` is the size of a page. */
export function fetchXmlPages(
  api: AnyClient,
  xml: string,
  options: CallOptions = {},
): AsyncGenerator<Row[], void, undefined> {
  return readRows(api, xml, options, true);
}

async function* readRows(
  api: AnyClient,
  xml: string,
  options: CallOptions = {},
  isStreamed: boolean,
): AsyncGenerator<Row[], void, undefined> {
  const { transport, resolve } = connectionOf(api);
  checkOptions(options, CALL_OPTIONS);
  const { entities } = readOutline(xml);
  const [root] = entities;
  if (!root) throw new Error("The FetchXML has no <entity> element with a name");

  const shown = entities.filter((entity) => entity === root || (entity.isJoined && entity.outputs.length));
  const tables = await resolve(
    (scope) => shown.map(({ table }) => scope.table(table)),
    options,
    shown.map(({ table }) => ({ table })),
  );
  const sources = shown.map((entity, index): Source => {
    const prefix = entity === root ? "" : `${entity.tag.attributes.alias ?? entity.table + entities.indexOf(entity)}.`;
    return { entity, prefix, table: tables[index] as TableSchema };
  });
  const read = rowReader(sources);
  const { set } = tables[0] as TableSchema;
  for await (const page of readFetchPages(transport, set, xml, ANNOTATIONS, options, isStreamed))
    yield page.value.map(read);
}

interface Source {
  readonly entity: Entity;
  readonly table: TableSchema;
  /** What comes before its columns' names in a row. */
  readonly prefix: string;
}

function rowReader(sources: Source[]): (wire: JsonObject) => Row {
  const outputs = new Map(sources.flatMap(outputsOf));
  const columnOf = (key: string): Column | undefined => {
    if (outputs.has(key)) return outputs.get(key);
    const dot = key.lastIndexOf(".") + 1;
    const column = sources.find(({ prefix }) => prefix === key.slice(0, dot))?.table.columns[key.slice(dot)];
    return isPartyList(column) ? undefined : column;
  };
  const read = looseReader(columnOf, [...outputs.keys()]);
  if (sources.length === 1) return read;

  const ownKeys = new Map<string, string>();
  return (wire) => {
    for (const key of Object.keys(wire)) {
      if (!ownKeys.has(key))
        ownKeys.set(
          key,
          key.replace(/^[^@]+/, (name) => ownKey(sources, outputs, name)),
        );
      const own = ownKeys.get(key) as string;
      if (own !== key) wire[own] ??= wire[key];
    }
    return read(wire);
  };
}

/** The keys that a source adds to a row, each with the column behind it. A count has none. */
function outputsOf({ entity, table, prefix }: Source): [key: string, column: Column | undefined][] {
  return entity.outputs.flatMap(({ attributes: { name, alias, aggregate = "", dategrouping, rowaggregate } }) => {
    const column = table.columns[name ?? ""];
    if (isPartyList(column)) throw new Error(`FetchXML cannot select the party list ${table.name}.${name}. Use list`);
    // A name such as `owneridname` is no column, and whether it is returned says nothing of its value.
    if (!column && !alias) return [];
    return [
      [alias ?? prefix + name, dategrouping || rowaggregate || aggregate.startsWith("count") ? undefined : column],
    ];
  });
}

/**
 * The key under which a linked column is expected. The service has three other spellings: an old server escapes the
 * dot, a link without an alias may get another number, and `matchfirstrowusingcrossapply` gives the bare schema name.
 */
function ownKey(sources: Source[], outputs: ReadonlyMap<string, unknown>, given: string): string {
  const key = given.replace("_x002e_", ".");
  if (outputs.has(key)) return key;
  const [, table, column = key] = /^(\w+?)\d+\.(.*)/.exec(key) ?? [];
  const matches = sources.filter(({ entity: { tag }, prefix }) => {
    const { name, alias, "link-type": type } = tag.attributes;
    const isMeant = table ? name === table && !alias : type?.startsWith("matchfirstrow");
    return isMeant && outputs.has(prefix + column.toLowerCase());
  });
  return matches.length === 1 ? matches[0]?.prefix + column.toLowerCase() : key;
}
