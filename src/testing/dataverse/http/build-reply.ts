import type { ServiceError } from "../errors.js";

export interface Reply {
  readonly status: number;
  readonly headers: Record<string, string>;
  readonly body?: string | Uint8Array;
  /** The row that was written, for a later part of a change set to refer to. */
  readonly rowUrl?: string;
}

const STATUS_TEXTS: Record<number, string> = {
  200: "OK",
  201: "Created",
  204: "No Content",
  206: "Partial Content",
  304: "Not Modified",
  400: "Bad Request",
  401: "Unauthorized",
  403: "Forbidden",
  404: "Not Found",
  405: "Method Not Allowed",
  412: "Precondition Failed",
  413: "Payload Too Large",
  414: "URI Too Long",
  415: "Unsupported Media Type",
  416: "Range Not Satisfiable",
  429: "Too Many Requests",
  500: "Internal Server Error",
  501: "Not Implemented",
  502: "Bad Gateway",
  503: "Service Unavailable",
  504: "Gateway Timeout",
};

export function statusText(status: number): string {
  return STATUS_TEXTS[status] ?? "Error";
}

export function emptyReply(status = 204, headers: Record<string, string> = {}): Reply {
  return { status, headers: { "OData-Version": "4.0", ...headers } };
}

export function contentReply(
  contentType: string,
  body: string | Uint8Array,
  status = 200,
  headers: Record<string, string> = {},
): Reply {
  return { status, headers: { "Content-Type": contentType, ...emptyReply(status, headers).headers }, body };
}

export function jsonReply(json: unknown, status = 200, headers: Record<string, string> = {}): Reply {
  return contentReply("application/json; odata.metadata=minimal", JSON.stringify(json), status, headers);
}

export function errorReply({ status, code, message, headers }: ServiceError): Reply {
  return jsonReply({ error: { code, message } }, status, headers);
}

export function addPreferenceApplied({ headers }: Reply, preference: string): void {
  headers["Preference-Applied"] = [headers["Preference-Applied"] ?? [], preference].flat().join();
}
