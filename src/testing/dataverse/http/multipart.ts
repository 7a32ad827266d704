import { badRequest } from "../errors.js";
import { splitAt } from "./url.js";

export const CRLF = "\r\n";

export interface MimePart {
  /** Names are in lower case. */
  readonly headers: Record<string, string>;
  readonly content: string;
}

export function invalidBatch(problem: string): Error {
  return badRequest(`The batch request is not valid: ${problem}`, "0x80048d19");
}

export function isMultipart(contentType = ""): boolean {
  return /^multipart\/mixed\b/i.test(contentType);
}

/** The parts under the boundary that the content type names. Anything under another boundary is skipped. */
export function readMultipart(contentType: string | undefined, text: string): MimePart[] {
  const [, quoted, bare] = /;\s*boundary=(?:"([^"]+)"|([^;\s]+))/i.exec(contentType ?? "") ?? [];
  const boundary = quoted ?? bare;
  if (!isMultipart(contentType) || !boundary)
    throw invalidBatch("its Content-Type must be multipart/mixed with a boundary.");
  const needsCrlf = (): Error => invalidBatch("every line must end in CRLF, the last too.");
  const source = CRLF + text;
  const delimiter = `\n--${boundary}`;
  const parts: MimePart[] = [];
  let start: number | undefined;
  for (let at = source.indexOf(delimiter); at >= 0; at = source.indexOf(delimiter, at + 1)) {
    const ending = /(--)?[ \t]*(\r\n|\n|$)/y;
    ending.lastIndex = at + delimiter.length;
    const [, closes, lineEnd] = ending.exec(source) ?? [];
    if (lineEnd === undefined) continue;
    if (source[at - 1] !== "\r" || lineEnd !== CRLF) throw needsCrlf();
    if (start !== undefined) parts.push(readPart(source.slice(start, at + 1)));
    if (closes) return parts;
    start = ending.lastIndex;
  }
  if (start !== undefined) throw invalidBatch(`it does not end with --${boundary}--.`);
  return parts;
}

/** Headers, an empty line and the content, which keeps its last line break. */
export function readPart(text: string): MimePart {
  const [head, content] = splitAt(CRLF + text, CRLF + CRLF);
  const headers = new Map<string, string>();
  for (const line of head.split(CRLF).filter(Boolean)) {
    if (/[\r\n]/.test(line)) throw invalidBatch("every line must end in CRLF, the last too.");
    if (!/^[\w.-]+:/.test(line)) throw invalidBatch(`'${line.slice(0, 200)}' is not a header.`);
    const [name, value] = splitAt(line, ":");
    const earlier = headers.get(name.toLowerCase());
    headers.set(name.toLowerCase(), earlier === undefined ? value.trim() : `${earlier}, ${value.trim()}`);
  }
  return { headers: Object.fromEntries(headers), content };
}

export function writePart(headers: Record<string, string>, content: string): string {
  return [...Object.entries(headers).map(([name, value]) => `${name}: ${value}`), "", content].join(CRLF);
}

/** Without a line break at its end, which belongs to whatever follows. */
export function writeMultipart(boundary: string, parts: readonly string[]): string {
  return [...parts.flatMap((part) => [`--${boundary}`, part]), `--${boundary}--`].join(CRLF);
}
