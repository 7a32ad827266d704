import { ServiceError } from "../errors.js";
import { errorReply, type Reply, statusText } from "../http/build-reply.js";
import { decode } from "../http/url.js";
import type { Fault, HeldRequest, LoggedRequest, RequestMatcher } from "../dataverse.js";

interface Hold {
  readonly match: RequestMatcher | undefined;
  readonly released: Promise<void>;
  arrive(request: LoggedRequest): void;
}

const THROTTLED = {
  code: "0x80072322",
  message: "Number of requests exceeded the limit of 6000 over time window of 300 seconds.",
};

/** What a test has asked to go wrong. */
export class Faults {
  readonly #once = new Set<{ fault: Fault; match: RequestMatcher | undefined }>();
  readonly #rules = new Set<{ decide: (request: LoggedRequest) => Fault | undefined }>();
  readonly #holds = new Set<Hold>();

  failNext(fault: Fault, match?: RequestMatcher): void {
    this.#once.add({ fault: checked(fault), match });
  }

  failWhen(decide: (request: LoggedRequest) => Fault | undefined): () => void {
    const rule = { decide };
    this.#rules.add(rule);
    return () => void this.#rules.delete(rule);
  }

  hold(match?: RequestMatcher): HeldRequest {
    let arrive!: Hold["arrive"];
    let release!: () => void;
    const arrived = new Promise<LoggedRequest>((resolve) => (arrive = resolve));
    const hold = { match, arrive, released: new Promise<void>((resolve) => (release = resolve)) };
    this.#holds.add(hold);
    return {
      arrived,
      release: () => {
        this.#holds.delete(hold);
        release();
      },
    };
  }

  /** If the request is to be held, what it must wait for. */
  takeHold(request: LoggedRequest): Promise<void> | undefined {
    const hold = take(this.#holds, request);
    hold?.arrive(request);
    return hold?.released;
  }

  takeFault(request: LoggedRequest): Fault | undefined {
    const once = take(this.#once, request);
    if (once) return once.fault;
    for (const { decide } of this.#rules) {
      const fault = decide(request);
      if (fault) return checked(fault);
    }
    return undefined;
  }
}

export function faultReply({ status, code, message, retryAfter }: Extract<Fault, { status: number }>): Reply {
  const usual = status === 429 ? THROTTLED : { code: "", message: statusText(status) };
  const headers: Record<string, string> = retryAfter === undefined ? {} : { "Retry-After": String(retryAfter) };
  return errorReply(new ServiceError(status, code ?? usual.code, message ?? usual.message, headers));
}

function checked(fault: Fault): Fault {
  const { status = 0, connectionLost } = (fault ?? {}) as { status?: number; connectionLost?: string };
  if (
    connectionLost === undefined
      ? Number.isInteger(status) && status >= 400 && status < 600
      : /^(before|after)$/.test(connectionLost)
  )
    return fault;
  throw new Error(
    `A fault needs a status from 400 to 599, or connectionLost "before" or "after", not ${JSON.stringify(fault)}.`,
  );
}

function take<Entry extends { match: RequestMatcher | undefined }>(
  entries: Set<Entry>,
  request: LoggedRequest,
): Entry | undefined {
  for (const entry of entries) if (matches(entry.match, request) && entries.delete(entry)) return entry;
  return undefined;
}

function matches(match: RequestMatcher | undefined, request: LoggedRequest): boolean {
  if (match === undefined) return true;
  if (typeof match === "function") return match(request);
  const line = `${request.method} ${decode(request.url)}`;
  return typeof match === "string" ? line.includes(match) : line.search(match) >= 0;
}
