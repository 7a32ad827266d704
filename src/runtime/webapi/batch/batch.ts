import { readBatch, writeBatch } from "../../odata/multipart.js";
import { checkOperation, isLink } from "./change-set.js";
import { planLink } from "../write/associate.js";
import { DataverseError } from "../transport/dataverse-error.js";
import { mergeHeaders, optionHeaders, type CallOptions } from "../transport/client-options.js";
import { planWrite, type WritePlan } from "../write/plan-write.js";
import { unreadable, type Reply } from "../transport/http-reply.js";
import type { Scope } from "../metadata/resolver.js";
import type { Transport } from "../transport/transport.js";
import type { Operation } from "../untyped-client.js";

/** The most requests that the service takes in one batch. */
export const MOST_REQUESTS = 1000;

export function planOperation(scope: Scope, operation: Operation, root: string): WritePlan {
  checkOperation(operation);
  return isLink(operation) ? planLink(scope, operation, root) : planWrite(scope, operation);
}

export interface BatchResult {
  readonly outer: Reply;
  /** In the order of the requests, with gaps where the reply has no part that is surely theirs. */
  readonly replies: (Reply | undefined)[];
  /** Every part of the reply. */
  readonly parts: Reply[];
}

export async function sendBatch(
  transport: Transport,
  plans: readonly WritePlan[],
  asChangeSet: boolean,
  options: CallOptions,
): Promise<BatchResult> {
  const root = transport.root();
  // A part does not inherit the batch's headers.
  const shared = optionHeaders(transport.options, options);
  const hasShared = Object.keys(shared).length > 0;
  const requests = plans.map(({ method, path, headers, body }) => ({
    method,
    url: path.startsWith("$") ? path : root + path,
    headers: hasShared ? mergeHeaders(shared, headers) : headers,
    body,
  }));
  const { type, body } = writeBatch(requests, asChangeSet);
  const headers = { "Content-Type": type, ...(asChangeSet ? {} : { Prefer: "odata.continue-on-error" }) };

  const outer = await transport.send({ method: "POST", path: "$batch", headers, body }, options).catch((error) => {
    // A batch that broke down as a whole can have run some of its requests.
    const brokeDown = error instanceof DataverseError && error.status >= 500 && !error.outcomeUnknown;
    throw brokeDown ? new DataverseError(error.reason, { ...error, outcomeUnknown: true }) : error;
  });
  const received = readBatch(outer.text);
  if (!received) throw unreadable(outer);

  const replies: (Reply | undefined)[] = [];
  // A batch that stops early answers from its first request on, or with the failure alone.
  const isInOrder = received.length === requests.length || (!asChangeSet && received.length > 1);
  const parts = received.map(({ status, headers, text }, position) => {
    const index = Number(headers.get("Content-ID") ?? (isInOrder ? position + 1 : 0)) - 1;
    const { method, url } = requests[index] ?? outer;
    const reply = { status, headers, text, method, url };
    if (index in requests) replies[index] = reply;
    return reply;
  });
  return { outer, replies, parts };
}
