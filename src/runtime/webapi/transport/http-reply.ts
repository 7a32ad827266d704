import type { BatchReply } from "../../odata/multipart.js";
import type { JsonObject } from "../../odata/objects.js";
import { DataverseError } from "./dataverse-error.js";

/** The reply to a request or to a part of a batch. Status 0 stands for none, and `text` then says why. */
export interface Reply extends BatchReply {
  readonly method: string;
  readonly url: string;
  readonly bytes?: Uint8Array;
}

/** Nothing came back from the service itself, so a write may have gone through. */
export function isLost({ status }: Reply): boolean {
  return !status || (status >= 502 && status <= 504);
}

export function hasType(reply: Reply, type: string): boolean {
  return Boolean(reply.headers.get("Content-Type")?.includes(type));
}

/** Gives a successful reply back, and throws for any other. */
export function expectSuccess(reply: Reply): Reply {
  const { status, text, method } = reply;
  const succeeded = status >= 200 && status < 300;
  // An expired session is redirected to a sign-in page, which comes with status 200.
  const isPage = hasType(reply, "html") && !reply.headers.get("x-ms-file-name");
  if (succeeded && !isPage) return reply;
  if (!status) throw new DataverseError(text, { ...reply, code: "network", outcomeUnknown: method !== "GET" });
  if (status < 400) {
    throw new DataverseError("The service answered with a sign-in page. Sign in again", { ...reply, code: "sign-in" });
  }

  let error: { code?: string; message?: string } | undefined;
  try {
    ({ error } = JSON.parse(text) as { error?: typeof error });
  } catch {
    // A gateway answers in HTML, or with nothing.
  }
  throw new DataverseError(error?.message ?? `The request failed with status ${status}`, {
    ...reply,
    code: String(error?.code ?? "").toLowerCase(),
    outcomeUnknown: method !== "GET" && (isLost(reply) || (status >= 500 && !error)),
  });
}

/** Parses anew on every call, so that callers who shared a request share no objects. */
export function readJson(reply: Reply, requiredKey?: string): JsonObject {
  try {
    const body = JSON.parse(reply.text) as JsonObject;
    if (typeof body === "object" && body && (!requiredKey || requiredKey in body)) return body;
  } catch {
    // Reported below.
  }
  throw unreadable(reply);
}

export function unreadable(reply: Reply): DataverseError {
  const problem = reply.text ? "cut off, or is not what the Web API sends" : "empty";
  return new DataverseError(`The reply is ${problem}`, {
    ...reply,
    code: "reply",
    outcomeUnknown: reply.method !== "GET",
  });
}

/** After a write by an alternate key, the header repeats the key and has no id. That of an elastic table has both. */
export function entityIdOf(reply: Reply): string | undefined {
  const key = reply.headers.get("OData-EntityId") ?? "";
  const match = /\(([\da-f-]{36})\)$/i.exec(key) ?? /\([a-z]\w*=([\da-f-]{36}),partitionid=/i.exec(key);
  return match?.[1]?.toLowerCase();
}

export function createdId(reply: Reply): string {
  const id = entityIdOf(reply);
  if (!id) throw unreadable(reply);
  return id;
}
