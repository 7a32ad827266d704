import { createRequire } from "node:module";
import { dirname, isAbsolute } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { compileFunction } from "node:vm";
import { messageOf, UserError } from "../../solution/door.js";
import type { DataverseOptions } from "../../testing/dataverse/door.js";
import { readBytes, shown } from "../files/read.js";
import type { Project } from "../project.js";

/** The config's `customApis` module with all that it imports, as one script. */
export interface CustomApiBundle {
  file: string;
  code: string;
}

export type CustomApis = Pick<DataverseOptions, "actions" | "functions">;

/**
 * It is bundled, since Node imports no TypeScript, and imports a changed file only once. `watched` gains the paths
 * whose change calls for another bundle, also when this one fails.
 */
export async function bundleCustomApis(
  { customApis: file }: Project,
  watched: string[] = [],
): Promise<CustomApiBundle | undefined> {
  if (file === undefined) return undefined;
  readBytes(file);
  const { build } = await import("rolldown");
  const plugins = [{ name: "watched", load: (id: string) => void (isAbsolute(id) && watched.push(id)) }];
  try {
    const output = { format: "cjs", exports: "named", codeSplitting: false } as const;
    const [chunk] = (await build({ input: file, plugins, platform: "node", logLevel: "silent", write: false, output }))
      .output;
    return { file, code: chunk.code };
  } catch (cause) {
    // An import may lack its file, which is likely to appear beside the others.
    watched.push(...watched.map((path) => dirname(path)));
    throw new UserError(`${shown(file)} cannot be built: ${stripVTControlCharacters(messageOf(cause))}`, { cause });
  }
}

/** Runs the module afresh, and gives what `createDataverse` takes. */
export function loadCustomApis(bundle: CustomApiBundle | undefined): CustomApis {
  if (!bundle) return {};
  const exported = run(bundle);
  const { actions, functions } = { ...exported.default, ...exported };
  if (actions || functions) return { actions, functions };
  throw new UserError(`${shown(bundle.file)} must export "actions" or "functions": handlers by the name of their API.`);
}

function run({ file, code }: CustomApiBundle): CustomApis & { default?: CustomApis } {
  const module = { exports: {} };
  try {
    const body = compileFunction(code, ["module", "exports", "require", "__filename"], { filename: file });
    body(module, module.exports, createRequire(file), file);
    return module.exports;
  } catch (cause) {
    throw new UserError(`${shown(file)} failed as it loaded: ${messageOf(cause)}`, { cause });
  }
}
