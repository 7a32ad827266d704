import { isUtf8 } from "node:buffer";
import { decodeAs, decodeText } from "../../solution/door.js";

/** What UTF-8 gives for a byte that is not UTF-8. */
export const REPLACEMENT = /\uFFFD/g;

export function isUtf16([first, second]: Uint8Array): boolean {
  return (first === 0xff && second === 0xfe) || (first === 0xfe && second === 0xff);
}

/** Reads bytes as a browser reads a script: as UTF-8, unless a byte-order mark says otherwise. */
export function textOf(bytes: Uint8Array): string {
  if (!isUtf16(bytes)) return new TextDecoder().decode(bytes);
  return new TextDecoder(bytes[0] === 0xff ? "utf-16le" : "utf-16be").decode(bytes);
}

/** What is no Unicode was saved in a Windows code page, and is read in the commonest one. */
export function webResourceText({ name, content }: { name: string; content: Uint8Array }): string {
  try {
    return decodeText(content, name);
  } catch {
    return isUtf8(content) || isUtf16(content) ? textOf(content) : decodeAs("windows-1252", content);
  }
}

/** A web resource's bytes for a reader that expects UTF-8. XML names its own encoding, and so stays as it is. */
export function servedContent(resource: { name: string; type: string; content: Uint8Array }): Uint8Array {
  const { type, content } = resource;
  const isRecoded = ["js", "css", "html"].includes(type) && !isUtf8(content);
  return isRecoded ? Buffer.from(webResourceText(resource)) : content;
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split("\n").length;
}

export function notUtf8(outcome: string): string {
  return `the file is not UTF-8 but in a code page, such as Windows-1252, so this line ${outcome}. Save it as UTF-8.`;
}
