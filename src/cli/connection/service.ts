import { createClient, DataverseError, quote, type RawRequest, request } from "../../runtime/door.js";
import { UserError } from "../../solution/door.js";
import type { Terminal } from "../terminal.js";
import type { TokenSource } from "./msal.js";
import { throwWithRemedy } from "./remedies.js";
import { waitWhileBusy } from "./wait-while-busy.js";

/** A solution's upload, and a publish that waits for another, outlast the client's usual limit. */
const WRITE_TIMEOUT_MILLISECONDS = 15 * 60_000;

/** Keeps a request's URL, and its reply of up to 5 MB a row, to a modest size. */
const ROWS_PER_REQUEST = 20;

/** An OData service in wire form. Its failures are one-line errors for the user. */
export interface Service {
  url: string;
  get<Body>(path: string): Promise<Body>;
  getXml(path: string): Promise<string>;
  /** The rows of every page. */
  list<Row>(path: string): Promise<Row[]>;
  /** A write can wait for minutes and be sent again. A `body` that is a function is asked anew after each wait. */
  send<Body>(
    method: string,
    path: string,
    body: object | (() => Promise<object>),
    headers?: Record<string, string>,
  ): Promise<Body>;
}

interface Page<Row> {
  value?: Row[];
  "@odata.nextLink"?: string;
}

export function query(entitySet: string, columns: string[], filter: string): string {
  return `${entitySet}?$select=${columns.join()}&$filter=${encodeURIComponent(filter)}`;
}

/** A plain read gives what is published. This gives each row as it was last saved. */
export function draftsOf(entitySet: string): string {
  return `${entitySet}/Microsoft.Dynamics.CRM.RetrieveUnpublishedMultiple()`;
}

export function equals(column: string, text: string): string {
  return `${column} eq ${quote(text)}`;
}

/** Filters that each ask for a few of the conditions, and together for all. */
export function filtersForAny(conditions: string[]): string[] {
  return Array.from({ length: Math.ceil(conditions.length / ROWS_PER_REQUEST) }, (_, index) =>
    conditions.slice(index * ROWS_PER_REQUEST, (index + 1) * ROWS_PER_REQUEST).join(" or "),
  );
}

function describe({ status, code, message }: DataverseError, url: string): string {
  const line = message.replace(/\s+/g, " ");
  if (status === 401) return `${url} refused the sign-in. Check that the user or application has access to it.`;
  if (code === "sign-in") return `${url} answered with a page or a redirect, not as a Web API. Check the URL.`;
  return status === 0 || code === "reply" ? `${line}. Check the URL and your connection.` : `${line}.`;
}

/** `root` is the service's path from `url`. The client retries, renews a refused token and keeps it to that origin. */
export function createService(url: string, root: string, tokens: TokenSource, { fetch, warn }: Terminal): Service {
  const getToken: TokenSource = (renew) => tokens(renew).catch(throwWithRemedy);
  const api = createClient({ url, fetch, getToken: ({ refresh }) => getToken(refresh) });

  async function call<Body>({ path, ...options }: RawRequest): Promise<Body> {
    // Signing in can take longer than a request may, so it comes first.
    await getToken(false);
    try {
      return (await request(api, { ...options, path: new URL(path, `${url}${root}`).href })).body as Body;
    } catch (error) {
      throw error instanceof DataverseError ? new UserError(describe(error, url), { cause: error }) : error;
    }
  }

  async function list<Row>(path: string): Promise<Row[]> {
    const { value, "@odata.nextLink": next } = (await call<Page<Row> | undefined>({ path })) ?? {};
    if (!Array.isArray(value)) throw new UserError(`${url} did not answer with a list. Check the URL.`);
    return next ? [...value, ...(await list<Row>(next))] : value;
  }

  return {
    url,
    get: (path) => call({ path }),
    getXml: (path) => call({ path, as: "text", headers: { Accept: "application/xml" } }),
    list,
    send: (method, path, body, headers) =>
      waitWhileBusy(async (retries) => {
        const current = typeof body === "function" ? ((await body()) as object) : body;
        return call({ method, path, body: current, headers, retries, timeout: WRITE_TIMEOUT_MILLISECONDS });
      }, warn),
  };
}
