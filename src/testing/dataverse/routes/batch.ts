import { notSimulated } from "../errors.js";
import type { References } from "../http/call.js";
import type { Message } from "../http/message.js";
import { CRLF, writeMultipart, writePart } from "../http/multipart.js";
import { readPreferences } from "../http/prefer.js";
import type { BatchItem, BatchRequest } from "../http/read-batch.js";
import { contentReply, type Reply, statusText } from "../http/build-reply.js";
import { metadataId } from "../metadata/metadata-id.js";
import type { Organisation } from "../organisation.js";

type Answer = (message: Message, references: References) => Reply;

interface Outcome {
  readonly text: string;
  readonly failure: Reply | undefined;
}

/** Thrown to roll a change set back. */
class FailedPart extends Error {
  constructor(
    readonly request: BatchRequest,
    readonly reply: Reply,
  ) {
    super("A request of the change set failed.");
  }
}

export function runBatch(org: Organisation, batch: Message, items: readonly BatchItem[], answer: Answer): Reply {
  const { continueOnError } = readPreferences(batch.headers.prefer);
  const id = metadataId(`batch ${org.store.nextVersion()}`);
  let parts: string[] = [];
  let stoppedBy: Reply | undefined;
  for (const [index, { isChangeSet, requests }] of items.entries()) {
    const boundary = (): string => `changesetresponse_${metadataId(`${id} ${index}`)}`;
    const { text, failure } =
      isChangeSet || !requests[0] ? runChangeSet(org, requests, boundary(), answer) : runAlone(requests[0], answer);
    parts.push(text);
    if (!failure || continueOnError) continue;
    if (!org.assume.stoppedBatchListsEarlierParts) parts = [text];
    stoppedBy = failure;
    break;
  }
  const retryAfter = stoppedBy?.headers["Retry-After"];
  const boundary = `batchresponse_${id}`;
  return contentReply(
    `multipart/mixed; boundary=${boundary}`,
    writeMultipart(boundary, parts) + CRLF,
    stoppedBy?.status,
    {
      ...(retryAfter !== undefined && { "Retry-After": retryAfter }),
      ...(continueOnError && { "Preference-Applied": "odata.continue-on-error" }),
    },
  );
}

function runAlone({ message }: BatchRequest, answer: Answer): Outcome {
  const reply = answer(message, new Map());
  return { text: writeReply(reply, undefined), failure: reply.status >= 400 ? reply : undefined };
}

function runChangeSet(org: Organisation, requests: readonly BatchRequest[], boundary: string, answer: Answer): Outcome {
  const wrap = (parts: string[]): string =>
    writePart({ "Content-Type": `multipart/mixed; boundary=${boundary}` }, writeMultipart(boundary, parts));
  const isElastic = (table: string): boolean => org.catalog.find(table)?.isElastic === true;
  const references = new Map<string, string>();
  const run = (request: BatchRequest): string => {
    const reply = answer(request.message, references);
    if (reply.status >= 400) throw new FailedPart(request, reply);
    if (reply.rowUrl) references.set(`$${request.contentId}`, reply.rowUrl);
    return writeReply(reply, request.contentId);
  };
  try {
    return { text: wrap(org.store.transaction(() => requests.map(run), isElastic)), failure: undefined };
  } catch (error) {
    if (!(error instanceof FailedPart)) throw error;
    const text = writeReply(error.reply, error.request.contentId);
    return { text: org.assume.failedChangeSetIsWrapped ? wrap([text]) : text, failure: error.reply };
  }
}

function writeReply({ status, headers, body }: Reply, contentId: string | undefined): string {
  if (typeof body === "object") throw notSimulated("downloading a file inside a batch");
  const mime = {
    "Content-Type": "application/http",
    "Content-Transfer-Encoding": "binary",
    ...(contentId !== undefined && { "Content-ID": contentId }),
  };
  return writePart(mime, `HTTP/1.1 ${status} ${statusText(status)}${CRLF}${writePart(headers, body ?? "")}`);
}
