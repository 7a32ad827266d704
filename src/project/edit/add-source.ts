import { findNodeAtLocation, parseTree } from "jsonc-parser";
import { blamingUser, readEncodedText } from "../../solution/door.js";
import { readBytes, shown } from "../files/read.js";

/** The bytes of a valid config with one more path in `sources`. Its layout and its encoding stay. */
export function withSource(configFile: string, path: string): Uint8Array {
  const { text, encode } = blamingUser(() => readEncodedText(readBytes(configFile), shown(configFile)));
  const inserted = (offset: number, added: string): Uint8Array =>
    encode(text.slice(0, offset) + added + text.slice(offset));

  const config = parseTree(text)!;
  const sources = findNodeAtLocation(config, ["sources"]);
  const entry = sources ? JSON.stringify(path) : `"sources": [${JSON.stringify(path)}]`;
  const parent = sources ?? config;
  const last = parent.children?.at(-1);
  if (!last) return inserted(parent.offset + "[".length, entry);
  const space = text.slice(text.slice(0, last.offset).trimEnd().length, last.offset) || " ";
  return inserted(last.offset + last.length, `,${space}${entry}`);
}
