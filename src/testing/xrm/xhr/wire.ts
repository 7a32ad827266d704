import type { Dataverse, PlainReply, PlainRequest } from "../../dataverse/door.js";

/** What carries the requests of an `XMLHttpRequest`. It throws or rejects with `lostConnection()` when none answers. */
export interface Wire {
  send(request: PlainRequest, signal: AbortSignal): Promise<PlainReply>;
  sendNow(request: PlainRequest): PlainReply;
}

const LOST = "Failed to fetch";

export function lostConnection(): TypeError {
  return new TypeError(LOST);
}

export function isLostConnection(error: unknown): boolean {
  return (error as Error | undefined)?.message === LOST;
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
