import { encodedMap, FlattenMap, type Section } from "@jridgewell/trace-mapping";
import { pathFrom } from "../../files/paths.js";
import type { SourceMap } from "../source-map.js";
import type { MappedCode } from "./bundle.js";
import { reloadable } from "./reloadable.js";
import { readScript } from "./script-text.js";
import type { Translator } from "./translator.js";

const STRICT = /^"use strict";/m;

/** Files with no imports and no exports, compiled and joined as `tsc --outFile` would. */
export function classicScript(files: string[], translator: Translator, folder: string): MappedCode {
  const sections: Section[] = [];
  let code = "";
  for (const file of files) {
    const text = readScript(file);
    const translation = translator.translate(file, text) ?? { code: text };
    const map = translation.map && { ...translation.map, version: 3 as const, sources: [pathFrom(folder, file)] };
    if (map) sections.push({ offset: { line: code.split("\n").length - 1, column: 0 }, map });
    // The compiler makes every file strict, which old JavaScript often cannot bear.
    const isSloppy = /\.c?js$/.test(file) && !/^\s*["']use strict["']/m.test(text);
    code += `${isSloppy ? translation.code.replace(STRICT, "") : translation.code}\n`;
  }
  return reloadable({ code, map: encodedMap(new FlattenMap({ version: 3, sections })) as SourceMap });
}
