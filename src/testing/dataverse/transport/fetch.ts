import { notSimulated, ServiceError } from "../errors.js";
import { createMessage, type Message } from "../http/message.js";
import { errorReply, type Reply, statusText } from "../http/build-reply.js";
import { ORGANISATION_ID, type Organisation } from "../organisation.js";
import type { Dataverse, DataverseOptions, LoggedRequest } from "../dataverse.js";
import { copyBytes } from "../write/seed-value.js";
import { Exchange, markedAsFinal, type Report } from "./exchange.js";
import type { Faults } from "./faults.js";
import type { PlainReply, PlainRequest } from "./plain-exchange.js";
import type { Problems } from "./problems.js";
import { toResponse } from "./response.js";
import type { Traffic } from "./traffic.js";

/** What lies between a script and the service. The form's own requests pass none of it. */
export interface Network {
  readonly faults: Faults;
  readonly requests: LoggedRequest[];
  readonly token: DataverseOptions["token"];
  latency(request: LoggedRequest): number;
}

/** An organisation's service, as every way into it shares it. */
export interface Endpoint {
  readonly org: Organisation;
  readonly traffic: Traffic;
  readonly problems: Problems;
}

type Head = Pick<Message, "method" | "url" | "headers">;

export function createFetch(endpoint: Endpoint, network?: Network): Dataverse["fetch"] {
  const { org, traffic } = endpoint;
  return (input, init = {}) =>
    traffic.track(async () => {
      const request = typeof input === "object" && "method" in input ? input : undefined;
      const signal = init.signal ?? request?.signal;
      signal?.throwIfAborted();
      const head = readHead(org, request?.url ?? String(input), init, request);
      const given = init.body ?? (request?.body ? request : undefined);
      if (given !== undefined && /^(GET|HEAD)$/.test(head.method))
        throw new TypeError("Request with GET/HEAD method cannot have body.");
      // Text is not awaited, so that the request is in the log as soon as `fetch` returns.
      const body = given === undefined || typeof given === "string" ? given : await readBytes(given);
      const { log, answer } = receive(endpoint, network, head, body);

      const released = network?.faults.takeHold(log);
      if (released) await traffic.whileHeld(unlessAborted(released, signal));
      await wait(network?.latency(log) ?? 0, signal);
      signal?.throwIfAborted();
      return toResponse(answer(), head.url, signal);
    });
}

/** For a synchronous request, which nothing can delay or hold: its sender does not yield. */
export function createBlockingSender(endpoint: Endpoint, network: Network): (request: PlainRequest) => PlainReply {
  return ({ url, body, ...init }) => {
    const reply = receive(endpoint, network, readHead(endpoint.org, url, init, undefined), body).answer();
    return { ...reply, statusText: statusText(reply.status), body: reply.body ?? "" };
  };
}

/** Logs a request, and gives the function that runs it. */
function receive(
  { org, problems }: Endpoint,
  network: Network | undefined,
  head: Head,
  body: Message["body"],
): { log: LoggedRequest; answer: () => Reply } {
  const message = createMessage({ ...head, body }, false);
  const report: Report = (request, error) => problems.report(request, error, !network);
  const { origin } = new URL(head.url);
  if (origin !== new URL(org.url).origin) {
    const error = notSimulated(`a request to ${origin}. The organisation is at ${org.url}.`);
    report(message.log, error);
    throw markedAsFinal(error);
  }
  const exchange = new Exchange(org, message, network?.faults, report);
  network?.requests.push(message.log);
  return { log: message.log, answer: () => challenge(org, message, network?.token) ?? exchange.run() };
}

function readHead(org: Organisation, address: string, init: RequestInit, request: Request | undefined): Head {
  const url = new URL(address, `${org.url}/`);
  url.hash = "";
  const headers: Record<string, string> = {};
  new Headers(init.headers ?? request?.headers).forEach((value, name) => (headers[name] = value));
  const method = init.method ?? request?.method ?? "GET";
  // fetch puts every common method into capitals except PATCH.
  return { method: method.toLowerCase() === "patch" ? method : method.toUpperCase(), url: url.href, headers };
}

async function readBytes(body: Exclude<BodyInit, string> | Request): Promise<Uint8Array> {
  if (ArrayBuffer.isView(body)) return copyBytes(body);
  if ("byteLength" in body) return new Uint8Array(body).slice();
  return new Uint8Array(await ("arrayBuffer" in body ? body : new Response(body)).arrayBuffer());
}

function challenge(org: Organisation, { headers, log }: Message, token: Network["token"]): Reply | undefined {
  if (token === undefined) return undefined;
  const [, given] = /^Bearer (.+)$/i.exec(headers.authorization ?? "") ?? [];
  if (given !== undefined && (typeof token === "string" ? given === token : token(given))) return undefined;
  log.status = 401;
  const authority = `https://login.microsoftonline.com/${ORGANISATION_ID}/oauth2/authorize`;
  const header = { "WWW-Authenticate": `Bearer authorization_uri=${authority}, resource_id=${org.url}/` };
  return errorReply(new ServiceError(401, "", "The request has no valid bearer token.", header));
}

async function wait(milliseconds: number, signal: AbortSignal | undefined): Promise<void> {
  if (!(milliseconds > 0)) return;
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    await unlessAborted(new Promise((resolve) => (timer = setTimeout(resolve, milliseconds))), signal);
  } finally {
    clearTimeout(timer);
  }
}

function unlessAborted(waiting: Promise<void>, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal?.reason);
    if (signal?.aborted) abort();
    signal?.addEventListener("abort", abort, { once: true });
    void waiting.then(resolve).finally(() => signal?.removeEventListener("abort", abort));
  });
}
