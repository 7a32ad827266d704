import { MAX_BATCH_PARTS } from "../limits.js";
import { createMessage, type Message, textOf } from "./message.js";
import { CRLF, invalidBatch, isMultipart, type MimePart, readMultipart, readPart } from "./multipart.js";
import { splitAt } from "./url.js";

export interface BatchRequest {
  readonly message: Message;
  readonly contentId: string | undefined;
}

/** A change set, or a request on its own. */
export interface BatchItem {
  readonly isChangeSet: boolean;
  readonly requests: readonly BatchRequest[];
}

export function isBatch({ method, url }: Message): boolean {
  return method === "POST" && /^[^?]*\/(\$|%24)batch\/?(\?|$)/.test(url);
}

export function readBatch(batch: Message): BatchItem[] {
  const { origin } = new URL(batch.url);
  const contentIds = new Set<string>();
  let count = 0;

  const readRequest = (part: MimePart, isInChangeSet: boolean): BatchRequest => {
    if (++count > MAX_BATCH_PARTS) throw invalidBatch(`it holds more than the maximum of ${MAX_BATCH_PARTS} requests.`);
    const message = readMessage(part, origin);
    const contentId = part.headers["content-id"] ?? message.headers["content-id"];
    if (isBatch(message)) throw invalidBatch("a batch cannot hold another.");
    if (!isInChangeSet) return { message, contentId };
    if (message.method === "GET") throw invalidBatch("a change set cannot hold a GET request.");
    if (!contentId || contentIds.has(contentId))
      throw invalidBatch("each request of a change set needs a Content-ID of its own.");
    contentIds.add(contentId);
    return { message, contentId };
  };

  return readMultipart(batch.headers["content-type"], textOf(batch.body)).map((part) => {
    const isChangeSet = isMultipart(part.headers["content-type"]);
    const parts = isChangeSet ? readMultipart(part.headers["content-type"], part.content) : [part];
    return { isChangeSet, requests: parts.map((each) => readRequest(each, isChangeSet)) };
  });
}

function readMessage(part: MimePart, origin: string): Message {
  if (
    !/^application\/http\b/i.test(part.headers["content-type"] ?? "") ||
    part.headers["content-transfer-encoding"]?.toLowerCase() !== "binary"
  ) {
    throw invalidBatch("each request needs Content-Type: application/http and Content-Transfer-Encoding: binary.");
  }
  const [line, rest] = splitAt(part.content, CRLF);
  const [, method, target] = /^([A-Z]+) (.+) HTTP\/1\.1$/.exec(line) ?? [];
  if (!method || !target) throw invalidBatch(`'${line.slice(0, 200)}' is not a request line that ends in CRLF.`);
  if (!/^(https?:\/\/|\/|\$)/.test(target))
    throw invalidBatch(`the URL '${target}' must be absolute or start at /api.`);
  const { headers, content } = readPart(rest);
  const body = content.endsWith(CRLF) ? content.slice(0, -CRLF.length) : content;
  const url = target.startsWith("/") ? origin + target : target;
  return createMessage({ method, url, headers, body: body.trim() ? body : undefined }, true);
}
