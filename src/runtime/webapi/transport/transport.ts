import { messageOf } from "../../odata/message-of.js";
import { abortable, delay } from "./abortable.js";
import { DataverseError } from "./dataverse-error.js";
import { exchange, type HttpRequest } from "./exchange.js";
import { mergeHeaders, optionHeaders, type CallOptions, type ClientOptions } from "./client-options.js";
import { expectSuccess, hasType, isLost, type Reply } from "./http-reply.js";
import { serviceRoot } from "./service-root.js";
import { share, type Flight } from "./shared-work.js";

export interface ServiceRequest {
  method?: string;
  /** From the service root, or a link that the service gave. */
  path: string;
  headers?: Record<string, string>;
  body?: BodyInit;
  binary?: boolean;
}

export interface Transport {
  readonly options: ClientOptions;
  /** Reads that a write would disturb. It lets each of them finish first. */
  readonly beforeWrite: Set<() => Promise<void>>;
  /** The service root, with its last slash. */
  root(): string;
  /** Rejects unless the reply is a success, or a batch's. */
  send(request: ServiceRequest, options: CallOptions): Promise<Reply>;
  /** Holds all requests back for as long as a 429 asks. */
  holdBack(reply: Reply, attempt: number): void;
}

const DEFAULT_RETRIES = 4;
/** The service gives up on a request after two minutes. Its own error says more than ours. */
const DEFAULT_TIMEOUT = 130_000;
export const FIRST_BACKOFF = 250;
export const JSON_BODY = { "Content-Type": "application/json" };
const STANDARD_HEADERS = {
  Accept: "application/json",
  "OData-MaxVersion": "4.0",
  "OData-Version": "4.0",
  "If-None-Match": "null",
};

export function retriesOf(client: ClientOptions, call: CallOptions): number {
  return call.retries ?? client.retries ?? DEFAULT_RETRIES;
}

export function createTransport(client: ClientOptions): Transport {
  const reads = new Map<string, Flight>();
  const holds = new Set<Promise<unknown>>();
  const beforeWrite: Transport["beforeWrite"] = new Set();

  const root = (): string => serviceRoot(client);

  function holdBack(reply: Reply, attempt: number): void {
    const header = reply.headers.get("Retry-After") || `${2 ** attempt}`;
    const hold: Promise<unknown> = delay(Number(header) * 1000 || Date.parse(header) - Date.now()).then(() =>
      holds.delete(hold),
    );
    holds.add(hold);
  }

  async function sendWithRetries(
    request: HttpRequest,
    options: CallOptions,
    signal: AbortSignal,
    progress: { mayHaveRun: boolean },
  ): Promise<Reply> {
    if (request.method !== "GET") for (const finish of beforeWrite) await finish();
    const retries = retriesOf(client, options);
    let mayRefresh = Boolean(client.getToken);
    for (let attempt = 0, refresh = false; ;) {
      for (const hold of holds) await hold;
      signal.throwIfAborted();
      // Not under the attempt's time limit: a user may be signing in.
      const token: string | undefined = await client.getToken?.({ refresh });
      signal.throwIfAborted();
      progress.mayHaveRun = true;
      const limits = { signal, timeout: options.timeout ?? client.timeout ?? DEFAULT_TIMEOUT };
      const reply: Reply = await abortable((signal) => exchange(request, client.fetch ?? fetch, token, signal), limits);
      // Whatever a batch's status, some of its parts may have been committed. Only its sender can tell which.
      if (request.method !== "GET" && hasType(reply, "multipart")) return reply;
      // After any other reply it stays set, since an abort can still come before the caller has that reply.
      if (reply.status === 401 || reply.status === 429) progress.mayHaveRun = false;

      refresh = reply.status === 401 && mayRefresh;
      if (refresh) {
        mayRefresh = false;
        continue;
      }
      const isThrottled = reply.status === 429;
      if (isThrottled) holdBack(reply, attempt);
      if (attempt >= retries || !(isThrottled || (isLost(reply) && request.method === "GET"))) {
        return expectSuccess(reply);
      }
      if (!isThrottled) await delay(FIRST_BACKOFF * 2 ** attempt);
      attempt++;
    }
  }

  async function send({ method = "GET", path, ...rest }: ServiceRequest, options: CallOptions): Promise<Reply> {
    const base = root();
    const { href: url, origin } = new URL(path, base);
    if (origin !== new URL(base).origin) {
      throw new DataverseError("The link leads to another origin", { status: 0, code: "reply", method, url });
    }
    const headers = mergeHeaders(STANDARD_HEADERS, optionHeaders(client, options), rest.headers);
    const request = { ...rest, root: base, method, url, headers };
    const progress = { mayHaveRun: false };
    const start = (signal: AbortSignal): Promise<Reply> => sendWithRetries(request, options, signal, progress);
    const isWrite = method !== "GET";

    // A read that began before a write, or during it, may be out of date for whoever asks afterwards.
    if (isWrite) reads.clear();
    try {
      if (isWrite) return await abortable(start, options);
      const key = JSON.stringify([request, options.timeout, options.retries]);
      return await abortable((signal) => share(reads, key, start, signal), options);
    } catch (error) {
      const outcomeUnknown = isWrite && progress.mayHaveRun;
      // The service's own error says what happened even if an abort has come since.
      if (error instanceof DataverseError && error !== options.signal?.reason) throw error;
      const isAborted = options.signal?.aborted;
      if (isAborted ? !outcomeUnknown : (error as Error | undefined)?.name !== "TimeoutError") throw error;
      const code = isAborted ? "aborted" : "timeout";
      throw new DataverseError(messageOf(error), { status: 0, code, method, url, outcomeUnknown });
    } finally {
      if (isWrite) reads.clear();
    }
  }

  return { options: client, beforeWrite, root, send, holdBack };
}
