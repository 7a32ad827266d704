import { lostConnection, type PlainReply, type PlainRequest } from "../../dataverse/door.js";
import type { FormBackend } from "../backend.js";
import { sendByFetch, type Wire } from "./wire.js";
import { defineXmlHttpRequest, type RequestOwner } from "./xml-http-request.js";

/** An `XMLHttpRequest` that reaches the organisation. Requests for other places go to `Other`, where there is one. */
export function routeXhr(
  backend: FormBackend,
  Other: typeof XMLHttpRequest | undefined,
  owner: RequestOwner,
): typeof XMLHttpRequest {
  const { origin } = new URL(backend.url);
  const isOwn = ({ url }: PlainRequest): boolean => /^\/(?!\/)/.test(url) || url.startsWith(`${origin}/`);
  const wire: Wire = {
    send: (request, signal) =>
      isOwn(request) ? sendByFetch(backend.fetch, request, signal) : sendByOther(Other, request, signal),
    sendNow(request) {
      if (isOwn(request)) return backend.sendNow?.(request) ?? owner.notSimulated("a synchronous request");
      const other = openOther(Other, request, false);
      other.send(request.body);
      return replyOf(other);
    },
  };
  return defineXmlHttpRequest(wire, owner);
}

function openOther(Other: typeof XMLHttpRequest | undefined, request: PlainRequest, async: boolean): XMLHttpRequest {
  if (!Other) throw lostConnection();
  const other = new Other();
  other.open(request.method, request.url, async);
  for (const [name, value] of Object.entries(request.headers)) other.setRequestHeader(name, value);
  return other;
}

function sendByOther(
  Other: typeof XMLHttpRequest | undefined,
  request: PlainRequest,
  signal: AbortSignal,
): Promise<PlainReply> {
  return new Promise((resolve, reject) => {
    const other = openOther(Other, request, true);
    other.responseType = "arraybuffer";
    other.onload = () => resolve(replyOf(other));
    other.onerror = other.onabort = () => reject(lostConnection());
    signal.addEventListener("abort", () => other.abort());
    other.send(request.body);
  });
}

function replyOf(other: XMLHttpRequest): PlainReply {
  const { status, statusText } = other;
  const content = (other.response ?? other.responseText) as string | ArrayBuffer;
  const lines = other.getAllResponseHeaders().matchAll(/^([^:]+): (.*)$/gm);
  const headers = Object.fromEntries([...lines].map(([, name = "", value = ""]) => [name.trim(), value]));
  return { status, statusText, headers, body: typeof content === "string" ? content : new Uint8Array(content) };
}
