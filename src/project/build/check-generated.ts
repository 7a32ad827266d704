import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import type { Project } from "../project.js";
import { GENERATED_FILES, generateTypes } from "../types/generate.js";
import { outOfDate, staleFiles } from "../types/stale-files.js";
import { UserError } from "../../solution/door.js";

/**
 * A script carries its generated schema, so a stale one ships old names. It is only a warning, since what an earlier
 * release generated can differ and still has to build. `errors` are the compiler's, which name an import that is missing.
 */
export function checkGenerated(project: Project, errors: string[]): string[] {
  const { generated } = project;
  const exists = GENERATED_FILES.some((file) => existsSync(join(generated, file)));
  if (!exists && !errors.some((error) => error.includes(`${basename(generated)}/`))) return [];
  try {
    const { files, slips } = generateTypes(project);
    const stale = staleFiles(generated, files);
    return stale.size ? [outOfDate(generated, stale), ...slips] : slips;
  } catch (error) {
    if (error instanceof UserError) return [error.message];
    throw error;
  }
}
