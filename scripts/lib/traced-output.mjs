import { existsSync, readFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const FRAME = /(file:\/\/\S+\.js):(\d+):(\d+)/g;

/** Points the stack frames in a run's output at the sources. Node's own option reads every package's maps as well. */
export function traced(output) {
  return output.replace(FRAME, (frame, url, line, column) => {
    const mapFile = `${fileURLToPath(url)}.map`;
    if (!existsSync(mapFile)) return frame;
    const map = new SourceMap(JSON.parse(readFileSync(mapFile, "utf8")));
    const { originalSource, originalLine, originalColumn } = map.findEntry(line - 1, column - 1);
    if (!originalSource) return frame;
    return `${resolve(dirname(mapFile), originalSource)}:${originalLine + 1}:${originalColumn + 1}`;
  });
}
