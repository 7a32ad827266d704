import { escapeXml, NAMESPACE } from "../../odata/literals.js";
import type { CallOptions } from "../transport/client-options.js";
import type { Page } from "./paging.js";
import { readJson } from "../transport/http-reply.js";
import type { Transport } from "../transport/transport.js";

export interface Tag {
  /** With a slash before it for an end tag. */
  readonly name: string;
  readonly attributes: Record<string, string | undefined>;
  readonly isEmpty: boolean;
  readonly text: string;
  readonly index: number;
}

/** The tags of a FetchXML query, which is all that is needed of it. Node has no `DOMParser`. */
export function readTags(xml: string): Tag[] {
  const tags = xml.matchAll(/<!--[^]*?-->|<(\/?[\w-]+)((?:"[^"]*"|'[^']*'|[^"'<>])*)>/g);
  return [...tags].map(({ 0: text, 1: name = "", 2: rest = "", index }) => {
    const attributes = [...rest.matchAll(/([\w-]+)\s*=\s*(["'])([^]*?)\2/g)].map((match) => [match[1], match[3]]);
    return { name, attributes: Object.fromEntries(attributes), isEmpty: rest.endsWith("/"), text, index };
  });
}

/** `headers` must ask for the annotations that say whether there is more. */
export async function* readFetchPages(
  transport: Transport,
  set: string,
  xml: string,
  headers: Record<string, string>,
  options: CallOptions,
): AsyncGenerator<Page, void, undefined> {
  const fetch = readTags(xml).find((tag) => tag.name === "fetch");
  if (!fetch) throw new Error("The FetchXML has no <fetch> element");
  const unpaged = fetch.text.replace(/\s(page|paging-cookie)\s*=\s*("[^"]*"|'[^']*')/g, "").slice(0, -1);

  // The page number in the service's cookie is not to be trusted.
  for (let query = xml, number = Number(fetch.attributes.page ?? 1); ;) {
    const path = `${set}${set.includes("?") ? "&" : "?"}fetchXml=${encodeURIComponent(query)}`;
    const page = readJson(await transport.send({ path, headers }, options), "value") as Page;
    yield page;
    if (fetch.attributes.top || !page[`@${NAMESPACE}morerecords`]) return;
    const cookie = readCookie(page[`@${NAMESPACE}fetchxmlpagingcookie`]);
    const start = `${unpaged} page="${++number}"${cookie && ` paging-cookie="${escapeXml(cookie)}"`}>`;
    query = xml.slice(0, fetch.index) + start + xml.slice(fetch.index + fetch.text.length);
  }
}

/** The cookie comes URL-encoded twice, or once from older servers. Some queries have none. */
function readCookie(annotation: unknown): string {
  const cookie = decodeURIComponent(/pagingcookie="([^"]*)"/.exec(String(annotation))?.[1] ?? "");
  return cookie.startsWith("<") ? cookie : decodeURIComponent(cookie);
}
