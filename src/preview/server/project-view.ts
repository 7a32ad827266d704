import { parse, relative } from "node:path";
import type { ProjectForm, ProjectView } from "../protocol.js";
import { blamingUser, decodeText, readFormXml, readXml, select } from "../../solution/door.js";
import { type Project, readWith, type Resource } from "../../project/door.js";

const ENGLISH = 1033;
/** `fab_/texts.1033.resx` holds the English texts of what a script calls `fab_/texts`. */
const RESX_NAME = /^(.*?)(?:\.(\d{4,5}))?(?:\.resx)?$/i;

/** What the page needs of the project's files. */
export function viewFiles(project: Project, resources: Resource[]): Omit<ProjectView, "build" | "user" | "metadata"> {
  return {
    name: project.solution.displayName ?? project.solution.name,
    forms: project.forms.map((form) => viewForm(project, form)),
    ribbons: project.ribbons.map(({ table, file }) => ({ table, xml: readWith(file, decodeText) })),
    webResources: resources.map(({ name, type, dependencies }) => ({ name, type, dependencies })),
    texts: readTexts(resources, project.solution.language),
  };
}

function viewForm({ folder }: Project, { table, file }: Project["forms"][number]): ProjectForm {
  const { name, handlers } = readWith(file, readFormXml);
  return {
    table,
    file: relative(folder, file).replaceAll("\\", "/"),
    name: name ?? parse(file).name,
    scripted: handlers.some(({ enabled, internal }) => enabled && !internal),
    xml: readWith(file, decodeText),
  };
}

/** The simulated user reads English, and falls back on the solution's language. */
function readTexts(resources: Resource[], baseLanguage: number): ProjectView["texts"] {
  const texts = new Map<string, Record<string, string>>();
  for (const language of new Set([baseLanguage, ENGLISH])) {
    for (const { name, content } of resources.filter(({ type }) => type === "resx")) {
      const [, baseName = name, ownLanguage = baseLanguage] = RESX_NAME.exec(name) ?? [];
      if (Number(ownLanguage) !== language) continue;
      const items = blamingUser(() => select(readXml(content, name), "data"));
      const entries = items.map((item) => [item.attributes.name, select(item, "value")[0]?.text ?? ""]);
      texts.set(baseName, { ...texts.get(baseName), ...Object.fromEntries(entries) });
    }
  }
  return Object.fromEntries(texts);
}
