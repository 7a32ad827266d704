import { XmlEditor } from "../../solution/door.js";
import { readBytes, shown } from "../files/read.js";

export function openEditor(file: string): XmlEditor {
  return new XmlEditor(readBytes(file), shown(file));
}

/** For an error about a zip, which no command edits. */
export function unpackFirst(zip: string): string {
  return `Unpack it with "pac solution unpack --zipfile ${shown(zip)} --folder <folder>"`;
}
