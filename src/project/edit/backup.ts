import { join } from "node:path";
import { shown } from "../files/read.js";
import type { Project } from "../project.js";
import { saveEdits } from "./save-edits.js";

/** Not in the output folder, which people delete. */
const BACKUPS = ".formwright/backups";

/** Keeps what is about to be replaced, and gives the path to show. `place` is an environment's URL, or a plain name. */
export function keepBackup(
  { folder }: Pick<Project, "folder">,
  place: string,
  name: string,
  content: Uint8Array,
): string {
  const time = new Date().toISOString().replace(/[:.]/g, "-");
  const [host, safeName] = [URL.canParse(place) ? new URL(place).host : place, name].map((text) =>
    text.replace(/[^\w.-]+/g, "-"),
  );
  const file = join(folder, BACKUPS, host!, `${time}-${safeName}`);
  saveEdits(
    new Map([
      [join(folder, BACKUPS, ".gitignore"), Buffer.from("*\n")],
      [file, content],
    ]),
  );
  return shown(file);
}
