export interface BatchRequest {
  method: string;
  /** Absolute, or a reference such as `$1`. */
  url: string;
  headers: Record<string, string>;
  body?: string;
}

export interface BatchReply {
  status: number;
  /** The part's own headers and those around it, such as `Content-ID`. */
  headers: Pick<Headers, "get">;
  text: string;
}

interface Multipart {
  type: string;
  body: string;
}

const CRLF = "\r\n";
const PART_HEADERS = "Content-Type: application/http\r\nContent-Transfer-Encoding: binary\r\nContent-ID: ";

/** The body of a `$batch` and its content type. Each request's `Content-ID` is its position, from 1. */
export function writeBatch(requests: readonly BatchRequest[], asChangeSet?: boolean): Multipart {
  let head = "";
  const parts = requests.map((request, index) => {
    if (!isAlike(request, requests[index - 1])) head = writeHead(request);
    return PART_HEADERS + (index + 1) + head + (request.body ?? "");
  });
  const { type, body } = enclose(asChangeSet ? [asPart(enclose(parts))] : parts);
  return { type, body: body + CRLF };
}

/** An engine copies text that is added together only once, when it is sent. A `join` would copy it at each level. */
function enclose(parts: string[]): Multipart {
  const boundary = `batch_${Math.random().toString(36).slice(2)}`;
  const delimiter = `--${boundary}${CRLF}`;
  let body = "";
  for (const part of parts) body += delimiter + part + CRLF;
  return { type: `multipart/mixed; boundary=${boundary}`, body: `${body}--${boundary}--` };
}

function asPart({ type, body }: Multipart): string {
  return `Content-Type: ${type}${CRLF}${CRLF}${body}`;
}

/** A run of creates in one table differs only in its bodies. */
function isAlike({ method, url, headers }: BatchRequest, other: BatchRequest | undefined): boolean {
  return headers === other?.headers && method === other.method && url === other.url;
}

/** All between a part's `Content-ID` and its body. */
function writeHead({ method, url, headers }: BatchRequest): string {
  const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}`);
  return ["", "", `${method} ${url} HTTP/1.1`, ...lines, "", ""].join(CRLF);
}

/** The status line, and the lines behind it up to an empty one. */
const STATUS_AND_HEADERS = /\nHTTP\/\S+ (\d+)[^\n]*(?:\n[^\r\n][^\n]*)*/;

/** The replies in a `$batch` reply, those in change sets included. Undefined if the text is cut off. */
export function readBatch(text: string): BatchReply[] | undefined {
  const delimiter = /^\s*(--\S+)/.exec(text)?.[1];
  if (!delimiter || !text.trimEnd().endsWith(`\n${delimiter}--`)) return undefined;

  // No line of JSON starts with two dashes, so every such line is a boundary, of the batch or of a change set.
  const replies: BatchReply[] = [];
  for (const part of text.split("\n--")) {
    const match = STATUS_AND_HEADERS.exec(part);
    if (!match) continue;
    const end = match.index + match[0].length;
    const head = part.slice(0, end);
    const get = (name: string): string | null => headerPattern(name).exec(head)?.[1] ?? null;
    replies.push({ status: Number(match[1]), headers: { get }, text: part.slice(end).trim() });
  }
  return replies;
}

const patterns: Record<string, RegExp> = {};

function headerPattern(name: string): RegExp {
  return (patterns[name] ??= new RegExp(`\n${name}: *(.*)`, "i"));
}
