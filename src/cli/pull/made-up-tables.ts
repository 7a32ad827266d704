import { basename } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { type Project, readJson, type TableFile } from "../../project/door.js";
import { templateFiles } from "../init/template.js";

/** Whether the file still holds just what `init` made up, so that nobody's work is lost with it. */
export function isMadeUp({ file }: TableFile, { publisher, solution }: Project): boolean {
  const names = { prefix: publisher.prefix.toLowerCase(), publisher: publisher.name, solution: solution.name };
  const madeUp = templateFiles(names).get(`metadata/${basename(file)}`);
  return madeUp !== undefined && isDeepStrictEqual(readJson(file), JSON.parse(madeUp.toString()));
}
