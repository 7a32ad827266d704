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

const CRLF = "\r\n";

/** The body of a `$batch` and its content type. Each request's `Content-ID` is its position, from 1. */
export function writeBatch(requests: readonly BatchRequest[], asChangeSet?: boolean): { type: string; body: string } {
  const batch = enclose(requests.map(writePart));
  return asChangeSet ? enclose([`Content-Type: ${batch.type}${CRLF}${CRLF}${batch.body.trimEnd()}`]) : batch;
}

function enclose(parts: string[]): { type: string; body: string } {
  const boundary = `batch_${Math.random().toString(36).slice(2)}`;
  const delimiter = `--${boundary}${CRLF}`;
  return {
    type: `multipart/mixed; boundary=${boundary}`,
    body: `${delimiter}${parts.join(CRLF + delimiter)}${CRLF}--${boundary}--${CRLF}`,
  };
}

function writePart({ method, url, headers, body = "" }: BatchRequest, index: number): string {
  let part = `Content-Type: application/http\r\nContent-Transfer-Encoding: binary\r\nContent-ID: ${index + 1}\r\n\r\n`;
  part += `${method} ${url} HTTP/1.1${CRLF}`;
  for (const name in headers) part += `${name}: ${headers[name]}${CRLF}`;
  return part + CRLF + body;
}

/** The replies in a `$batch` reply, those in change sets included. Undefined if the text is cut off. */
export function readBatch(text: string): BatchReply[] | undefined {
  const delimiter = /^\s*(--\S+)/.exec(text)?.[1];
  if (!delimiter || !text.trimEnd().endsWith(`\n${delimiter}--`)) return undefined;

  // No line of JSON starts with two dashes, so every such line is a boundary, of the batch or of a change set.
  return text.split("\n--").flatMap((part) => {
    const [start, status] = /^[^]*?\nHTTP\/\S+ (\d+)[^]*?(?:\n\r?\n|$)/.exec(part) ?? [];
    if (!start) return [];
    const get = (name: string): string | null => headerPattern(name).exec(start)?.[1] ?? null;
    return { status: Number(status), headers: { get }, text: part.slice(start.length).trim() };
  });
}

const patterns: Record<string, RegExp> = {};

function headerPattern(name: string): RegExp {
  return (patterns[name] ??= new RegExp(`^${name}: *(.*)`, "im"));
}
