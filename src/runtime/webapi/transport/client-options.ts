import { toGuid } from "../../odata/guid.js";
import { isObject } from "../../odata/objects.js";
import type { TableSchema } from "../../schema/table.js";

/** What can be set for a whole client, and again for one call. */
export interface RequestOptions {
  /** Milliseconds. On the client it limits each attempt; on a call, each request with its retries and waits. */
  timeout?: number;
  /** How often a request is sent again, where that is safe. By default 4. */
  retries?: number;
  /** Acts as another user: by the user row's id, or by the Microsoft Entra object id. */
  impersonate?: { id: string } | { objectId: string };
  /** Applies the organisation's duplicate detection rules to writes. */
  detectDuplicates?: boolean;
  headers?: Readonly<Record<string, string>>;
}

export interface CallOptions extends RequestOptions {
  signal?: AbortSignal;
}

/** Generated tables, by logical name. */
export type Schema = Readonly<Record<string, TableSchema>>;

export interface ClientOptions<Given extends Schema = Schema> extends RequestOptions {
  /** The organisation's URL. On a form it is `getClientUrl()`. */
  url?: string;
  /** By default that of the form's server, and outside a form "9.2". */
  apiVersion?: string;
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
  /** Asked before every request. `refresh` is true when the service has just refused the last token. */
  getToken?: (context: { refresh: boolean }) => string | Promise<string>;
  /** With generated tables the client is typed, and asks for no metadata. */
  schema?: Given;
}

/** The headers that a client's and a call's options ask for. */
export function optionHeaders(client: RequestOptions, call: RequestOptions): Record<string, string> {
  const headers: Record<string, string> = {};
  const user = call.impersonate ?? client.impersonate;
  if (user && !isObject(user)) throw new Error("impersonate takes { id } or { objectId }");
  if (user && "objectId" in user) headers.CallerObjectId = toGuid(user.objectId, "impersonate");
  else if (user) headers.MSCRMCallerID = toGuid(user.id, "impersonate");
  if (call.detectDuplicates ?? client.detectDuplicates) headers["MSCRM.SuppressDuplicateDetection"] = "false";
  return mergeHeaders(headers, client.headers, call.headers);
}

/** Later headers replace earlier ones whatever their case, but preferences add up. */
export function mergeHeaders(...sets: (Readonly<Record<string, string>> | undefined)[]): Record<string, string> {
  const merged: Record<string, string> = {};
  for (const headers of sets) {
    for (const name in headers) {
      const value = headers[name] as string;
      // Inside a batch no `fetch` would stop a line break, which would start a header or a request of its own.
      if (!/^[\w.-]+$/.test(name) || /[^\t -~]/.test(value)) throw new Error(`The header ${name} is not valid`);
      const known = Object.keys(merged).find((other) => other.toLowerCase() === name.toLowerCase());
      merged[known ?? name] = known?.toLowerCase() === "prefer" ? `${merged[known]},${value}` : value;
    }
  }
  return merged;
}
