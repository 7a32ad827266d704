import { decodeAs, decodeText, type FileContent } from "../xml/decode-text.js";

type Encoder = (text: string) => Uint8Array;

/** A file's text, and the way to save another text just as that file was saved. */
export interface EncodedText {
  text: string;
  encode: Encoder;
}

function utf8(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

function utf16(text: string, isLittleEndian: boolean): Uint8Array {
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let index = 0; index < text.length; index++) view.setUint16(index * 2, text.charCodeAt(index), isLittleEndian);
  return new Uint8Array(view.buffer);
}

function windows1252(text: string): Uint8Array {
  const characters = decodeAs(
    "windows-1252",
    Uint8Array.from({ length: 256 }, (_, byte) => byte),
  );
  return Uint8Array.from(text, (character) => characters.indexOf(character));
}

const ENCODERS: Encoder[] = [utf8, (text) => utf16(text, true), (text) => utf16(text, false), windows1252];

function sameBytes(first: Uint8Array, second: Uint8Array): boolean {
  return first.length === second.length && first.every((byte, index) => byte === second[index]);
}

/** The encoding is the one that gives the file's bytes back, so nothing that is not edited can change. */
export function readEncodedText(content: FileContent, subject: string): EncodedText {
  const bytes = typeof content === "string" ? utf8(content) : content;
  const text = decodeText(content, subject);
  for (const encoder of ENCODERS) {
    // Some tools add a byte-order mark to a file that has one.
    const marks = ["", "\uFEFF", "\uFEFF\uFEFF"].find((start) => sameBytes(encoder(start + text), bytes));
    if (marks !== undefined) return { text, encode: (edited) => encoder(marks + edited) };
  }
  throw new Error(`${subject} is in an encoding that cannot be written back. Save it as UTF-8.`);
}
