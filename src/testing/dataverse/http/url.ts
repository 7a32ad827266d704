import { diagnosed } from "../diagnosis.js";
import { badRequest, ServiceError } from "../errors.js";
import { MAX_SEGMENT_LENGTH } from "../limits.js";

/** A piece of a path: `accounts(…)` has the name `accounts`, and what is in the parentheses as `args`. */
export interface Segment {
  readonly name: string;
  readonly args: string | undefined;
}

export interface ServiceUrl {
  /** Such as `https://…/api/data/v9.2`. */
  readonly root: string;
  /** The URL without its query. */
  readonly resource: string;
  readonly segments: readonly Segment[];
  readonly query: ReadonlyMap<string, string>;
}

/** The service still answers under the versions that old scripts name. */
const API_PATH = /^\/+api\/+data\/+v[89]\.[0-2](?=\/|$)/i;
const PARAMETERS = new Set([
  ..."$select $filter $orderby $top $count $expand $apply $skiptoken $id".split(" "),
  ..."fetchXml savedQuery userQuery tag size sessiontoken x-ms-file-name LabelLanguages annotations partitionId".split(
    " ",
  ),
]);

/** The service root that an absolute URL lies under, if any. */
export function rootOf(orgUrl: string, url: string): string | undefined {
  const [path] = (url.startsWith(orgUrl) && API_PATH.exec(url.slice(orgUrl.length).split("?")[0] ?? "")) || [];
  return path && orgUrl + path;
}

export function readUrl(orgUrl: string, url: string, maxLength: number): ServiceUrl {
  if (url.length > maxLength) throw new ServiceError(414, "", "The request URL is too long.");
  const root = rootOf(orgUrl, url);
  const [resource, query] = splitAt(url, "?");
  if (!root) {
    const error = new ServiceError(404, "", `No service is at ${resource}. The Web API is at ${orgUrl}/api/data/v9.2.`);
    // An organisation also has pages, web resources and older services.
    throw resource.includes("/api/data") ? error : diagnosed(error, { kind: "not-simulated" });
  }
  return { root, resource, segments: readPath(resource.slice(root.length)), query: readQuery(query) };
}

export function readPath(path: string): Segment[] {
  return path
    .split("/")
    .filter(Boolean)
    .map((encoded) => {
      const text = decode(encoded);
      if (text.length > MAX_SEGMENT_LENGTH) throw badRequest("Bad Request - Invalid URL");
      const [, name, args] = /^([^()]+)(?:\((.*)\))?$/s.exec(text) ?? [];
      if (!name) throw badRequest(`Bad Request - Error in query syntax: '${text}'.`);
      return { name, args };
    });
}

function readQuery(query: string): Map<string, string> {
  const options = new Map<string, string>();
  for (const pair of query.split("&").filter(Boolean)) {
    const [name = "", value = ""] = splitAt(pair.replaceAll("+", " "), "=").map((part) => decode(part).trim());
    if (!name && !value) continue;
    if (!PARAMETERS.has(name) && !/^@\w+$/.test(name))
      throw badRequest(`The query parameter ${name} is not supported.`);
    if (options.has(name))
      throw badRequest(`Query option '${name}' was specified more than once, but it must be specified at most once.`);
    options.set(name, value);
  }
  return options;
}

/** What stands before and after the first separator. */
export function splitAt(text: string, separator: string): [string, string] {
  const index = text.indexOf(separator);
  return index < 0 ? [text, ""] : [text.slice(0, index), text.slice(index + separator.length)];
}

/** As on the server, a `%` that begins no escape stays what it is. */
export function decode(text: string): string {
  return text.replace(/(?:%[0-9a-f]{2})+/gi, (escapes) => {
    const bytes = Uint8Array.from(escapes.slice(1).split("%"), (hex) => parseInt(hex, 16));
    return UTF8.decode(bytes);
  });
}

const UTF8 = /* @__PURE__ */ new TextDecoder("utf-8", { ignoreBOM: true });
