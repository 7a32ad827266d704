import { dirname, resolve } from "node:path";
import { UserError } from "../../../solution/door.js";
import { readJson } from "../../files/read.js";

function basesOf(file: string): string[] {
  try {
    const bases = [(readJson(file) as { extends?: unknown } | null)?.extends].flat();
    return bases
      .filter((base): base is string => typeof base === "string" && base.startsWith("."))
      .map((base) => resolve(dirname(file), base.replace(/(\.json)?$/, ".json")));
  } catch (error) {
    // A config need not exist, and the compiler reports a faulty one.
    if (error instanceof UserError) return [];
    throw error;
  }
}

/** A tsconfig.json and those that it extends, except a package's. */
export function withExtendedConfigs(file: string): string[] {
  const files = new Set([file]);
  for (const found of files) for (const base of basesOf(found)) files.add(base);
  return [...files];
}
