import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { Solution } from "../build/output.js";
import type { Files } from "../files/write.js";
import { customizationsXml, SCHEMA_INSTANCE, solutionXml, toXmlFile, webResourceXml } from "../../solution/door.js";

const RESOURCES = "WebResources";
const DESCRIPTION = ".data.xml";

/** The layout that `pac solution pack` reads. */
export function unpackedFiles(solution: Solution, managed: boolean): Files {
  const files: Files = new Map([
    ["Other/Solution.xml", toXmlFile(solutionXml(solution, managed ? "managed" : "unmanaged"))],
    ["Other/Customizations.xml", toXmlFile(customizationsXml([], solution.project.solution.language))],
  ]);
  for (const resource of solution.resources) {
    const path = `${RESOURCES}/${resource.name}`;
    files.set(path, resource.content);
    files.set(`${path}${DESCRIPTION}`, toXmlFile({ ...webResourceXml(resource), attributes: SCHEMA_INSTANCE }));
  }
  return files;
}

/** The web resources in `folder` that are not among `files`, and that pac would pack all the same. */
export function leftovers(folder: string, files: Files): string[] {
  if (!existsSync(join(folder, RESOURCES))) return [];
  return readdirSync(join(folder, RESOURCES), { recursive: true, encoding: "utf8" })
    .map((file) => `${RESOURCES}/${file.replaceAll("\\", "/")}`)
    .filter((file) => file.endsWith(DESCRIPTION) && !files.has(file))
    .map((file) => file.slice(0, -DESCRIPTION.length));
}
