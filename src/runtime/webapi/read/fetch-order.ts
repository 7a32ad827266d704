import { quote } from "../../odata/literals.js";
import type { CallOptions } from "../transport/client-options.js";
import type { Transport } from "../transport/transport.js";
import type { Entity } from "./fetch-outline.js";
import { readFirstPage } from "./paging.js";

/** A link that can give a row several times. */
export interface ManyLink {
  readonly entity: Entity;
  /** The primary id of its table. An intersect table needs none, since its two sides tell its rows apart. */
  readonly id: string | undefined;
}

/** Each joined link but those that start from their table's primary id, and so find one row at most. */
export async function findManyLinks(
  transport: Transport,
  entities: Entity[],
  options: CallOptions,
): Promise<ManyLink[]> {
  const links: ManyLink[] = [];
  for (const entity of entities.slice(1)) {
    const { from, "link-type": type } = entity.tag.attributes;
    if (!entity.isJoined || !from || from === `${entity.table}id` || type?.startsWith("matchfirstrow")) continue;
    const id = await primaryIdOf(transport, entity.table, options);
    if (from !== id) links.push({ entity, id });
  }
  return links;
}

export async function primaryIdOf(
  transport: Transport,
  name: string,
  options: CallOptions,
): Promise<string | undefined> {
  const filter = encodeURIComponent(`LogicalName eq ${quote(name)}`);
  const path = `EntityDefinitions?$select=PrimaryIdAttribute,IsIntersect&$filter=${filter}`;
  const [table] = await readFirstPage(transport, { path }, options);
  return table?.IsIntersect ? undefined : (table?.PrimaryIdAttribute as string | undefined);
}

/**
 * The query with an order in which no two rows tie, since numbered pages are cut from separate runs of it.
 * Orders apply in the order of their entities, so one can be added only from the last that the query has.
 */
export function withTotalOrder(xml: string, entities: Entity[], links: ManyLink[], rootId: string | undefined): string {
  const lastOrdered = entities.map(({ orders }) => orders.length > 0).lastIndexOf(true);
  const additions: [entity: Entity, id: string][] = [];
  for (const { entity, id } of [{ entity: entities[0] as Entity, id: rootId }, ...links]) {
    if (!id || entity.orders.some(({ attributes }) => attributes.attribute === id && !attributes.entityname)) continue;
    if (entities.indexOf(entity) >= lastOrdered) additions.push([entity, id]);
    // The service ends every order with the id of the queried table.
    else if (entity !== entities[0]) {
      throw new Error(
        `The FetchXML cannot be paged exactly. Add <order attribute="${id}"/> to its link to ${entity.table}`,
      );
    }
  }
  const placeOf = ([{ tag, endTag }]: (typeof additions)[number]): number => (endTag ?? tag).index;
  let ordered = xml;
  for (const [{ tag, endTag }, id] of additions.sort((first, second) => placeOf(second) - placeOf(first))) {
    const order = `<order attribute="${id}"/>`;
    const { index, text } = endTag ?? tag;
    const replacement = endTag ? order + text : `${text.slice(0, -2)}>${order}</${tag.name}>`;
    ordered = ordered.slice(0, index) + replacement + ordered.slice(index + text.length);
  }
  return ordered;
}
