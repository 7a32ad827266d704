import { findNodeAtLocation, type Node, parseTree } from "jsonc-parser";
import { blamingUser, readEncodedText, sameName } from "../../solution/door.js";
import { readBytes, shown } from "../files/read.js";
import { saveEdits } from "./save-edits.js";

function openConfig(configFile: string): ReturnType<typeof readEncodedText> {
  return blamingUser(() => readEncodedText(readBytes(configFile), shown(configFile)));
}

/** `text` with `entry` last in one of its objects or arrays, laid out like the entry before it. */
function appended(text: string, parent: Node, entry: string): string {
  const inserted = (offset: number, added: string): string => text.slice(0, offset) + added + text.slice(offset);
  const last = parent.children?.at(-1);
  if (!last) return inserted(parent.offset + "[".length, entry);
  const space = text.slice(text.slice(0, last.offset).trimEnd().length, last.offset) || " ";
  return inserted(last.offset + last.length, `,${space}${entry}`);
}

/** The bytes of a valid config with one more entry in a list. Its layout and its encoding stay. */
function withEntry(configFile: string, key: string, json: string): Uint8Array {
  const { text, encode } = openConfig(configFile);
  const config = parseTree(text)!;
  const list = findNodeAtLocation(config, [key]);
  return encode(appended(text, list ?? config, list ? json : `"${key}": [${json}]`));
}

export function withSource(configFile: string, path: string): Uint8Array {
  return withEntry(configFile, "sources", JSON.stringify(path));
}

export function withForm(configFile: string, table: string, path: string): Uint8Array {
  return withEntry(configFile, "forms", `{ "table": ${JSON.stringify(table)}, "file": ${JSON.stringify(path)} }`);
}

function entryWithoutId(text: string, name: string): Node | undefined {
  const config = parseTree(text)!;
  const entry = ["scripts", "webResources"]
    .flatMap((key) => findNodeAtLocation(config, [key])?.children ?? [])
    .find((listed) => sameName(String(findNodeAtLocation(listed, ["name"])?.value), name));
  return entry && !findNodeAtLocation(entry, ["id"]) ? entry : undefined;
}

/** Gives an `id` to each of these web resources that a valid config lists by name without one. Returns their names. */
export function saveIds(configFile: string, resources: { name: string; id: string }[]): string[] {
  const { text, encode } = openConfig(configFile);
  const saved: string[] = [];
  let edited = text;
  for (const { name, id } of resources) {
    const entry = entryWithoutId(edited, name);
    if (!entry) continue;
    edited = appended(edited, entry, `"id": ${JSON.stringify(id)}`);
    saved.push(name);
  }
  saveEdits(new Map([[configFile, encode(edited)]]));
  return saved;
}
