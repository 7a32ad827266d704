import type { LoggedRequest } from "../dataverse.js";

/** A request, or a part of a batch, as it arrived. */
export interface Message {
  readonly method: string;
  readonly url: string;
  /** Names are in lower case. */
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string | Uint8Array | undefined;
  readonly log: { -readonly [Key in keyof LoggedRequest]: LoggedRequest[Key] };
}

export function createMessage({ method, url, headers, body }: Omit<Message, "log">, inBatch: boolean): Message {
  const log = {
    method,
    url,
    headers: { ...headers },
    body: loggedBody(headers["content-type"] ?? "", body),
    status: undefined,
    inBatch,
  };
  return { method, url, headers, body, log };
}

export function textOf(body: Message["body"]): string {
  return typeof body === "string" ? body : new TextDecoder().decode(body);
}

export function bytesOf(body: Message["body"]): Uint8Array {
  return typeof body === "object" ? body : new TextEncoder().encode(body);
}

export function isJson(contentType = ""): boolean {
  return /^application\/json\b/i.test(contentType);
}

function loggedBody(contentType: string, body: Message["body"]): unknown {
  if (!body?.length) return undefined;
  if (!isJson(contentType))
    return typeof body === "string" || /^(multipart|text)\//i.test(contentType) ? textOf(body) : body.slice();
  try {
    return JSON.parse(textOf(body));
  } catch {
    return textOf(body);
  }
}
