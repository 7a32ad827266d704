import { bytesOf, textOf } from "../http/message.js";
import { type Reply, statusText } from "../http/build-reply.js";

/**
 * A real `Response` whose body is read with promises alone. The native readers take turns of the event loop that
 * nothing can wait for, and in Node they stall under fake timers.
 */
export function toResponse(reply: Reply, url: string, signal: AbortSignal | undefined): Response {
  const { status, headers, body } = reply;
  const copy = (): Uint8Array<ArrayBuffer> => bytesOf(body).slice();
  const response = new Response(typeof body === "object" ? copy() : (body ?? null), {
    status,
    statusText: statusText(status),
    headers,
  });
  let isUsed = false;
  const wasUsed = (): boolean => isUsed || (Reflect.get(Response.prototype, "bodyUsed", response) as boolean);
  const checkUnused = (): void => {
    if (wasUsed()) throw new TypeError("Body is unusable: Body has already been read");
  };
  const reader = (read: () => unknown) => async (): Promise<unknown> => {
    signal?.throwIfAborted();
    checkUnused();
    isUsed = body !== undefined;
    return read();
  };
  const members = {
    url,
    text: reader(() => textOf(body)),
    json: reader(() => JSON.parse(textOf(body))),
    bytes: reader(copy),
    arrayBuffer: reader(() => copy().buffer),
    blob: reader(() => new Blob([copy()], { type: headers["Content-Type"] ?? "" })),
    clone: () => (checkUnused(), toResponse(reply, url, signal)),
  };
  for (const [name, value] of Object.entries(members))
    Object.defineProperty(response, name, { value, writable: true, configurable: true });
  return Object.defineProperty(response, "bodyUsed", { get: wasUsed, configurable: true });
}
