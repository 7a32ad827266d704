import type { Dataverse, PlainReply, PlainRequest } from "../../dataverse/door.js";

/** What carries the requests of an `XMLHttpRequest`. It throws or rejects with `lostConnection()` when none answers. */
export interface Wire {
  send(request: PlainRequest, signal: AbortSignal): Promise<PlainReply>;
  sendNow(request: PlainRequest): PlainReply;
}

export async function sendByFetch(
  fetch: Dataverse["fetch"],
  { url, ...init }: PlainRequest,
  signal: AbortSignal,
): Promise<PlainReply> {
  const response = await fetch(url, { ...init, signal });
  const headers: Record<string, string> = {};
  response.headers.forEach((value, name) => (headers[name] = value));
  const { status, statusText } = response;
  return { status, statusText, headers, body: new Uint8Array(await response.arrayBuffer()) };
}
