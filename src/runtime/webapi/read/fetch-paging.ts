import { escapeXml, NAMESPACE } from "../../odata/literals.js";
import type { CallOptions } from "../transport/client-options.js";
import { findManyLinks, primaryIdOf, withTotalOrder } from "./fetch-order.js";
import { isSet, readOutline, type Tag } from "./fetch-outline.js";
import { MOST_ROWS, type Page } from "./paging.js";
import { readJson } from "../transport/http-reply.js";
import type { Transport } from "../transport/transport.js";

/** How far the service lets a query be read by page numbers alone. */
const MOST_ROWS_WITHOUT_COOKIE = 50_000;

/**
 * Gives each row exactly once, or throws. `headers` must ask for the annotations that say whether there is more.
 * A cookie resumes behind the last row of the queried table, so it is of no use where a link gives that row again.
 * `isStreamed` says that the caller's own code runs between pages.
 */
export async function* readFetchPages(
  transport: Transport,
  set: string,
  xml: string,
  headers: Record<string, string>,
  options: CallOptions,
  isStreamed: boolean,
): AsyncGenerator<Page, void, undefined> {
  const { fetch, entities } = readOutline(xml);
  if (!fetch) throw new Error("The FetchXML has no <fetch> element");
  const { top, count, distinct, aggregate } = fetch.attributes;
  const hasMore = (page: Page): boolean => !top && Boolean(page[`@${NAMESPACE}morerecords`]);
  const read = async (query: string): Promise<Page> => {
    const path = `${set}${set.includes("?") ? "&" : "?"}fetchXml=${encodeURIComponent(query)}`;
    return readJson(await transport.send({ path, headers }, options), "value") as Page;
  };

  // The page number in the service's cookie is not to be trusted.
  let number = Number(fetch.attributes.page) || 1;
  let page = await read(xml);
  const hasUniqueRows = isSet(distinct) || isSet(aggregate);
  const linksShow = !hasUniqueRows || entities.slice(1).some(({ outputs }) => outputs.length);
  const links = hasMore(page) && linksShow ? await findManyLinks(transport, entities, options) : [];
  let query = xml;
  if (links.length && !hasUniqueRows) {
    query = withTotalOrder(xml, entities, links, await primaryIdOf(transport, entities[0]?.table ?? "", options));
    if (query !== xml) page = await read(atPage(query, fetch, number, ""));
  }

  const cookieOf = (page: Page): string => (links.length ? "" : readCookie(page[`@${NAMESPACE}fetchxmlpagingcookie`]));
  const isNumbered = hasMore(page) && !cookieOf(page);
  const seen = new Set<string>();
  const check = (page: Page): Page => (hasUniqueRows && isNumbered ? refuseRepeats(page, seen) : page);
  const readAfter = async (last: Page): Promise<Page | undefined> => {
    if (!hasMore(last)) return undefined;
    const cookie = cookieOf(last);
    number++;
    if (!cookie && number * (Number(count) || MOST_ROWS) > MOST_ROWS_WITHOUT_COOKIE) {
      throw new Error(
        "The FetchXML cannot be paged past 50,000 rows. Query the table on the many side of its links, " +
          "with its id, and order by that table's own columns. Or split the query by a filter",
      );
    }
    return check(await read(atPage(query, fetch, number, cookie)));
  };
  yield* followPages(check(page), readAfter, isNumbered && isStreamed ? transport.beforeWrite : undefined);
}

/**
 * A write moves rows from one numbered page to another, so a loop that deactivates what it reads would miss half.
 * Given `beforeWrite`, the remaining pages are read before the client writes.
 */
async function* followPages(
  first: Page,
  readAfter: (page: Page) => Promise<Page | undefined>,
  beforeWrite: Transport["beforeWrite"] | undefined,
): AsyncGenerator<Page, void, undefined> {
  const following = new Map<Page, Promise<Page | undefined>>();
  const next = (page: Page): Promise<Page | undefined> => {
    if (!following.has(page)) following.set(page, readAfter(page));
    return following.get(page) as Promise<Page | undefined>;
  };
  let page: Page | undefined = first;
  const readRest = async (): Promise<void> => {
    // A failure is not the write's. The loop gets it when it comes to that page.
    for (let last = page; last;) last = await next(last).catch(() => undefined);
  };
  let rest: Promise<void> | undefined;
  const finish = (): Promise<void> => (rest ??= readRest());

  beforeWrite?.add(finish);
  try {
    while (page) {
      const last: Page = page;
      yield last;
      page = await next(last);
      following.delete(last);
    }
  } finally {
    beforeWrite?.delete(finish);
  }
}

function atPage(xml: string, fetch: Tag, number: number, cookie: string): string {
  const unpaged = fetch.text.replace(/\s(page|paging-cookie)\s*=\s*("[^"]*"|'[^']*')/g, "").slice(0, -1);
  const start = `${unpaged} page="${number}"${cookie && ` paging-cookie="${escapeXml(cookie)}"`}>`;
  return xml.slice(0, fetch.index) + start + xml.slice(fetch.index + fetch.text.length);
}

/** No two rows of such a query are alike. If one comes again, the order has changed, and another has been missed. */
function refuseRepeats(page: Page, seen: Set<string>): Page {
  const rows = page.value.map((row) => JSON.stringify(row));
  if (rows.some((row) => seen.has(row))) {
    throw new Error("The FetchXML's pages overlap. Give it an <order> for each attribute that it selects or groups by");
  }
  for (const row of rows) seen.add(row);
  return page;
}

/** The cookie comes URL-encoded twice, or once from older servers. Some queries have none. */
function readCookie(annotation: unknown): string {
  const cookie = decodeURIComponent(/pagingcookie="([^"]*)"/.exec(String(annotation))?.[1] ?? "");
  return cookie.startsWith("<") ? cookie : decodeURIComponent(cookie);
}
