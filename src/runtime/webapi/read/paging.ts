import { isObject, type JsonObject } from "../../odata/objects.js";
import type { CallOptions } from "../transport/client-options.js";
import { readJson } from "../transport/http-reply.js";
import type { ServiceRequest, Transport } from "../transport/transport.js";

export type Page = JsonObject & { value: JsonObject[] };

/** Without annotations a lookup comes with neither its table nor its name. */
export const ANNOTATIONS = { Prefer: 'odata.include-annotations="*"' };
/** The most rows that the service puts in a page or an expanded collection, or counts. */
export const MOST_ROWS = 5000;
const NEXT_LINK = "@odata.nextLink";

/** The rows of a query that fits in one reply. */
export async function readFirstPage<Item = JsonObject>(
  transport: Transport,
  request: ServiceRequest,
  options: CallOptions,
): Promise<Item[]> {
  return readJson(await transport.send(request, options), "value").value as Item[];
}

export async function* readPages(
  transport: Transport,
  firstPath: string,
  headers: Record<string, string>,
  options: CallOptions,
): AsyncGenerator<Page, void, undefined> {
  for (let path: unknown = firstPath; typeof path === "string";) {
    const page = readJson(await transport.send({ path, headers }, options), "value") as Page;
    await completeExpansions(transport, path, page.value, headers, options);
    path = page[NEXT_LINK];
    yield page;
  }
}

/**
 * Under a nested `$expand` the service pages the expanded collections too. Their links go on from a `$skiptoken`;
 * a link without one starts again at the first row, and is needed only for a collection that was cut off.
 */
export async function completeExpansions(
  transport: Transport,
  path: string,
  rows: JsonObject[],
  headers: Record<string, string>,
  options: CallOptions,
): Promise<void> {
  if (!path.includes("$expand")) return;
  const unfinished: [rows: unknown[], link: string][] = [];
  const visit = (value: unknown): void => {
    if (Array.isArray(value)) value.forEach(visit);
    if (!isObject(value)) return;
    for (const key in value) {
      const link = value[key + NEXT_LINK];
      if (typeof link === "string") {
        const goesOn = /[?&](\$|%24)skiptoken=/.test(link);
        const isCutOff = !goesOn && (value[key] as unknown[]).length >= MOST_ROWS;
        if (isCutOff) value[key] = [];
        if (goesOn || isCutOff) unfinished.push([value[key] as unknown[], link]);
      }
      visit(value[key]);
    }
  };
  visit(rows);
  for (const [children, link] of unfinished) {
    for await (const page of readPages(transport, link, headers, options)) children.push(...page.value);
  }
}
