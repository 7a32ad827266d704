import { join } from "node:path";
import { shown } from "../files/read.js";
import type { Project } from "../project.js";
import { saveEdits } from "./save-edits.js";

/** Not in the output folder, which people delete. */
const BACKUPS = ".formwright/backups";

/** Keeps what an environment had before a deployment changes it, and gives the path to show. */
export function keepBackup(
  { folder }: Pick<Project, "folder">,
  environment: string,
  name: string,
  content: Uint8Array,
): string {
  const time = new Date().toISOString().replace(/[:.]/g, "-");
  const [host, safeName] = [new URL(environment).host, name].map((text) => text.replace(/[^\w.-]+/g, "-"));
  const file = join(folder, BACKUPS, host!, `${time}-${safeName}`);
  saveEdits(
    new Map([
      [join(folder, BACKUPS, ".gitignore"), Buffer.from("*\n")],
      [file, content],
    ]),
  );
  return shown(file);
}
