import { isUtf8 } from "node:buffer";
import { parseSync } from "rolldown/utils";
import { UserError } from "../../../solution/door.js";
import { readBytes, shown } from "../../files/read.js";
import { isUtf16, lineAt, notUtf8, REPLACEMENT, textOf } from "../../files/encoding.js";
import { isInPackage } from "./translator.js";

/** The text of a file that is to be bundled. A code page is refused, unless only comments would be garbled. */
export function readScript(file: string): string {
  const bytes = readBytes(file);
  const text = textOf(bytes);
  if (isUtf8(bytes) || isUtf16(bytes) || isInPackage(file)) return text;

  const { comments } = parseSync(file, text);
  const garbled = [...text.matchAll(REPLACEMENT)].find(
    ({ index }) => !comments.some(({ start, end }) => start <= index && index < end),
  );
  if (garbled) throw new UserError(`${shown(file)}:${lineAt(text, garbled.index)}: ${notUtf8("would ship garbled")}`);
  return text;
}
