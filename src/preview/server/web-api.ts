import { isUtf8 } from "node:buffer";
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Exchange } from "../protocol.js";
import { type Dataverse, internalsOf, MAX_BODY_SIZE } from "../../testing/dataverse/door.js";
import { messageOf } from "../../solution/door.js";
import type { EventStream } from "./event-stream.js";
import { gapOf } from "./gap.js";
import { readBody, send } from "./http.js";

const SHOWN_CHARACTERS = 50_000;
const NOT_IMPLEMENTED = 501;

export interface ApiCall {
  sender: Exchange["sender"];
  org: Dataverse;
  url: URL;
  /** Whether the sender has no network. */
  isCutOff: boolean;
}

/** Hands an HTTP request to the organisation, and its reply back. */
export async function serveWebApi(
  request: IncomingMessage,
  response: ServerResponse,
  { sender, org, url, isCutOff }: ApiCall,
  events: EventStream,
): Promise<void> {
  const { method = "GET" } = request;
  const body = await readBody(request, MAX_BODY_SIZE);
  const headers = Object.entries(request.headers).map(([name, value]): [string, string] => [name, String(value)]);
  const tellEnd = events.tellRequest({ sender, method, path: url.pathname + url.search, body: shownText(body) });
  const loseConnection = (): void => {
    tellEnd({ status: "lost" });
    // A browser silently repeats a request whose connection closes before the first byte of a reply.
    response.socket?.end("The connection is lost.\r\n\r\n");
  };
  if (isCutOff) return loseConnection();

  // A write goes through although its sender has stopped waiting, as on the platform.
  const reading = new AbortController();
  if (method === "GET") response.on("close", () => reading.abort());

  const { quietFetch, onProblem } = internalsOf(org);
  const fetch = sender === "script" ? org.fetch : quietFetch;
  let gap: string | undefined;
  const stopListening = onProblem((problem) => {
    const isOwn = problem.request.inBatch ? url.pathname.endsWith("/$batch") : problem.request.url === url.href;
    if (isOwn) gap ??= gapOf(problem);
  });

  try {
    const hasBody = body.length > 0 && method !== "GET" && method !== "HEAD";
    const reply = await fetch(url.href, { method, headers, body: hasBody ? body : undefined, signal: reading.signal });
    const content = Buffer.from(await reply.arrayBuffer());
    tellEnd({ status: reply.status, reply: shownText(content), gap });
    response.writeHead(reply.status, Object.fromEntries(reply.headers)).end(content);
  } catch (error) {
    if (reading.signal.aborted) {
      tellEnd({ status: "aborted" });
    } else if (error instanceof TypeError && error.message === "Failed to fetch") {
      loseConnection();
    } else {
      const reply = JSON.stringify({ error: { code: "", message: messageOf(error) } });
      tellEnd({ status: NOT_IMPLEMENTED, reply, gap: messageOf(error) });
      send(response, "application/json", reply, NOT_IMPLEMENTED);
    }
  } finally {
    stopListening();
  }
}

function shownText(content: Buffer): string {
  const size = `${content.length.toLocaleString("en")} bytes`;
  if (!isUtf8(content)) return `(${size})`;
  const text = content.toString();
  return text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}\n… (${size} in all)` : text;
}
