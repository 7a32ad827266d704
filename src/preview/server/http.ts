import type { IncomingMessage, ServerResponse } from "node:http";

/** A request that the preview refuses. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export function send(response: ServerResponse, type: string, content: string | Uint8Array, status = 200): void {
  response.writeHead(status, { "Content-Type": type }).end(content);
}

export function sendJson(response: ServerResponse, value: unknown): void {
  send(response, "application/json", JSON.stringify(value));
}

/** A body past the limit is read to its end and dropped, since a browser sees no reply before it has sent all. */
export async function readBody(request: IncomingMessage, maxBytes: number): Promise<Buffer<ArrayBuffer>> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    length += chunk.length;
    if (length <= maxBytes) chunks.push(chunk);
  }
  if (length > maxBytes) throw new HttpError(413, `The request has more than ${maxBytes} bytes.`);
  return Buffer.concat(chunks);
}
