import { messageOf } from "../../odata/message-of.js";
import { readBatch, writeBatch } from "../../odata/multipart.js";
import type { ClientOptions } from "./client-options.js";
import { hasType, type Reply } from "./http-reply.js";

export interface HttpRequest {
  readonly root: string;
  readonly method: string;
  readonly url: string;
  readonly headers: Record<string, string>;
  readonly body?: BodyInit;
  /** Reads a successful reply as bytes. */
  readonly binary?: boolean;
}

/** The service takes 32,768 characters, but proxies and on-premises servers stop far earlier. */
const LONGEST_URL = 8000;

/** One request and its reply. A lost connection is a reply too, of status 0. */
export async function exchange(
  request: HttpRequest,
  send: NonNullable<ClientOptions["fetch"]>,
  token: string | undefined,
  signal: AbortSignal,
): Promise<Reply> {
  const { root, method, url, headers, body } = request;
  if (method === "GET" && url.length > LONGEST_URL) {
    const { type, body } = writeBatch([{ method, url, headers }]);
    const batch = { root, method: "POST", url: `${root}$batch`, headers: { ...headers, "Content-Type": type }, body };
    const outer = await exchange(batch, send, token, signal);
    const inner = hasType(outer, "multipart") ? readBatch(outer.text)?.[0] : undefined;
    return { ...outer, ...inner, method, url };
  }

  // A proxy's error page can echo the request, and `fetch` quotes a header that it refuses.
  const hideToken = (text: string): string => (token ? text.replaceAll(token, "[token]") : text);
  try {
    const response = await send(url, {
      method,
      body,
      signal,
      // A redirect is not followed with a token, since it could lead anywhere.
      ...(token ? { headers: { ...headers, Authorization: `Bearer ${token}` }, redirect: "manual" } : { headers }),
    });
    // A browser hides the status of a redirect that it has not followed.
    const reply = { method, url, status: response.status || 302, headers: response.headers, text: "" };
    if (request.binary && response.ok) return { ...reply, bytes: new Uint8Array(await response.arrayBuffer()) };
    const text = await response.text();
    return { ...reply, text: response.ok ? text : hideToken(text) };
  } catch (error) {
    // The test kit marks the errors that are no lost connection, such as that of a request which it does not simulate.
    if ((error as { isFinal?: boolean } | undefined)?.isFinal) throw error;
    const text = `The connection failed: ${hideToken(messageOf(error))}`;
    return { method, url, status: 0, headers: new Headers(), text };
  }
}
