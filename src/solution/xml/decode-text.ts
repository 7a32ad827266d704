/** A file's bytes, or its text if it has been read already. */
export type FileContent = string | Uint8Array;

const DECLARED_ENCODING = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)["']/;
const DECLARATION_BYTES = 200;

/** The text of a file as editors and Windows tools save it, without its byte-order mark. `subject` names it in errors. */
export function decodeText(content: FileContent, subject: string): string {
  if (typeof content !== "string" && !ArrayBuffer.isView(content)) {
    throw new TypeError(`${subject} must be a file's text or its bytes in a Uint8Array.`);
  }
  const text = typeof content === "string" ? content : decodeBytes(content, subject);
  if (text.includes("\0")) {
    const remedy = typeof content === "string" ? "If it is UTF-16, pass its bytes." : "Save it as UTF-8.";
    throw new Error(`${subject} holds NUL characters, so it is not readable text. ${remedy}`);
  }
  return text.replace(/^\uFEFF+/, "");
}

/** It decodes a stream, since Node 20 otherwise takes Windows-1252 for Latin-1, which has no "€" and no curly quotes. */
export function decodeAs(encoding: string, bytes: Uint8Array): string {
  const decoder = new TextDecoder(encoding, { fatal: true });
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

function decodeBytes(bytes: Uint8Array, subject: string): string {
  const encoding = detectEncoding(bytes);
  try {
    return decodeAs(encoding, bytes);
  } catch (cause) {
    throw new Error(`${subject} cannot be read as ${encoding.toUpperCase()}. Save it as UTF-8.`, { cause });
  }
}

function detectEncoding(bytes: Uint8Array): string {
  const [first, second] = bytes;
  // XML and JSON start with an ASCII character, so a zero byte gives UTF-16 away even without a mark.
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  const declared = DECLARED_ENCODING.exec(String.fromCharCode(...bytes.subarray(0, DECLARATION_BYTES)))?.[1];
  // .NET declares utf-16 in XML that it writes to a string, whatever that string is later saved as.
  return declared === undefined || /^(utf|unicode)/i.test(declared) ? "utf-8" : declared;
}
