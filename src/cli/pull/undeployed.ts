import { existsSync } from "node:fs";
import { join } from "node:path";
import { type Files, keepBackup, type Project, readBytes, registrationsIn, shown } from "../../project/door.js";
import { describeHandler, missingFrom, sameName } from "../../solution/door.js";

/** Backs up each listed form whose handlers in the project's own scripts a pull would drop, and gives a warning for it. */
export function keepUndeployed(project: Project, pulled: Files, environment: string): string[] {
  const own = [...project.scripts, ...project.webResources, ...(project.library ? [project.library] : [])];
  return [...pulled].flatMap(([path, xml]) => {
    const file = join(project.metadata, path);
    if (!project.forms.some((form) => form.file === file) || !existsSync(file)) return [];
    const saved = readBytes(file);
    const { handlers } = missingFrom(registrationsIn(xml, path), registrationsIn(saved, shown(file)));
    const lost = handlers.filter(({ library }) => own.some(({ name }) => sameName(name, library)));
    if (lost.length === 0) return [];
    const backup = keepBackup(project, environment, path, saved);
    return `${shown(file)} had ${lost.map(describeHandler).join(", ")}, which the environment lacks. It is kept as ${backup}.`;
  });
}
