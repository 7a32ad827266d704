import { isPartyList, type Column, type TableSchema } from "../../schema/table.js";
import { joinPages } from "../client.js";
import { connectionOf } from "../connection.js";
import { readFetchPages, readTags } from "./fetch-paging.js";
import { looseReader } from "./loose-row.js";
import type { CallOptions } from "../transport/client-options.js";
import { ANNOTATIONS } from "./paging.js";
import type { AnyClient } from "../typed-client.js";
import type { Row } from "../untyped-client.js";

/** The rows of every page of a FetchXML query. A linked column's key is `alias.column`. */
export function fetchXml(api: AnyClient, xml: string, options?: CallOptions): Promise<Row[]> {
  return joinPages(fetchXmlPages(api, xml, options));
}

/** The same rows a page at a time. The query's `count` is the size of a page. */
export async function* fetchXmlPages(
  api: AnyClient,
  xml: string,
  options: CallOptions = {},
): AsyncGenerator<Row[], void, undefined> {
  const { transport, resolve } = connectionOf(api);
  const { entities, outputs } = readOutline(xml);
  const [root] = entities;
  if (!root) throw new Error("The FetchXML has no <entity> element with a name");

  const sources = entities.filter((entity) => entity === root || entity.hasOutput);
  const [set, tables] = await resolve(
    (scope) =>
      [scope.table(root.table).set, new Map(sources.map((item) => [item.prefix, scope.table(item.table)]))] as const,
    options,
    sources,
  );
  const columnOf = (key: string): Column | undefined => {
    const source = outputs.get(key) ?? key;
    const dot = source.lastIndexOf(".") + 1;
    const table: TableSchema | undefined = tables.get(source.slice(0, dot));
    const column = table?.columns[source.slice(dot)];
    return isPartyList(column) ? undefined : column;
  };
  const read = looseReader(columnOf, [...outputs.keys()]);
  for await (const page of readFetchPages(transport, set, xml, ANNOTATIONS, options)) yield page.value.map(read);
}

interface Entity {
  readonly table: string;
  /** What comes before its columns' names in a row. */
  readonly prefix: string;
  hasOutput?: boolean;
}

/** A query's tables, and for each key of its rows the column behind it. A count has none. */
function readOutline(xml: string): { entities: Entity[]; outputs: Map<string, string> } {
  const entities: Entity[] = [];
  const outputs = new Map<string, string>();
  const open: Entity[] = [];
  for (const { name: tag, attributes, isEmpty } of readTags(xml)) {
    const { name, alias, aggregate = "", dategrouping } = attributes;
    const current = open.at(-1);
    if (/^\/(link-)?entity$/.test(tag)) open.pop();
    if (/^(link-)?entity$/.test(tag) && name) {
      const entity = { table: name, prefix: current ? `${alias ?? name + entities.length}.` : "" };
      entities.push(entity);
      if (!isEmpty) open.push(entity);
    }
    if (current && /^(attribute|all-attributes)$/.test(tag)) current.hasOutput = true;
    if (current && tag === "attribute") {
      const source = current.prefix + name;
      outputs.set(alias ?? source, dategrouping || aggregate.startsWith("count") ? "" : source);
    }
  }
  return { entities, outputs };
}
