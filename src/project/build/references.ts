import { libraryName } from "../../solution/door.js";
import { LIBRARY_GLOBAL } from "../config/library.js";
import type { Project } from "../project.js";
import { suggestion } from "../suggestion.js";
import type { Handler } from "./handlers.js";
import type { Resource } from "./resources.js";

export interface Findings {
  errors: string[];
  warnings: string[];
}

/** A function can be named with or without the window that it hangs on. */
export function withoutWindow(name: string): string {
  return name.replace(/^window\./, "");
}

export function findResource(resources: Resource[], name: string): Resource | undefined {
  const wanted = libraryName(name).toLowerCase();
  return resources.find((resource) => resource.name.toLowerCase() === wanted);
}

/** Other solutions' web resources cannot be checked. One with the project's own prefix is likelier a slip. */
function checkForeign(name: string, user: string, project: Project, resources: Resource[]): string[] {
  if (!name.startsWith(`${project.publisher.prefix}_`)) return [];
  const names = resources.map((resource) => resource.name);
  const hint = names.length > 0 ? ` ${suggestion(name, names)}` : "";
  return [`${user} needs ${name}, which is not in this project, so it must be in the environment already.${hint}`];
}

function handlerError(handler: Handler, project: Project, resources: Resource[]): string | undefined {
  const name = withoutWindow(handler.functionName);
  const library = findResource(resources, handler.library);
  const owner = resources.find(({ functions }) => functions?.includes(name));

  if (library) {
    if (!library.functions || library.functions.includes(name)) return undefined;
    // A web resource's dependencies load with it, so their functions are there as well.
    if (owner && library.dependencies.includes(owner.name)) return undefined;
    const hint = library.functions.length > 0 ? suggestion(name, library.functions) : "Export it from the entry.";
    return `is not a function that ${library.name} exports. ${owner ? `Name ${owner.name} as its library.` : hint}`;
  }
  if (owner) return `is in ${owner.name}, not in ${handler.library}. Correct the name of its library.`;
  if (name.startsWith(`${LIBRARY_GLOBAL}.`) && !project.library) {
    return 'is the library\'s own. Set "library" in the config to "installed" or "included".';
  }
  return undefined;
}

export function checkHandlers(handlers: Handler[], project: Project, resources: Resource[]): Findings {
  const findings: Findings = { errors: [], warnings: [] };
  for (const handler of handlers) {
    const error = handlerError(handler, project, resources);
    if (error) findings.errors.push(`${handler.source}: the handler ${handler.functionName} ${error}`);
    else if (!findResource(resources, handler.library)) {
      findings.warnings.push(...checkForeign(handler.library, handler.source, project, resources));
    }
  }
  return findings;
}

export function checkDependencies(project: Project, resources: Resource[]): string[] {
  return resources
    .filter(({ external }) => !external)
    .flatMap(({ name, dependencies }) =>
      dependencies
        .filter((dependency) => !findResource(resources, dependency))
        .flatMap((dependency) => checkForeign(dependency, name, project, resources)),
    );
}

/** Scripts load in no set order, so no script may assign a name that another assigns or builds on. */
export function checkGlobals(assigned: Map<string, string[]>): string[] {
  const all = [...assigned].flatMap(([script, names]) => names.map((name) => ({ script, name })));
  return all.flatMap((first, index) =>
    all.slice(index + 1).flatMap((second) => {
      const [short, long] = [first.name, second.name].sort();
      if (first.script === second.script || !`${long}.`.startsWith(`${short}.`)) return [];
      return [`${first.script} and ${second.script} both define ${short}. Give one of them another "global".`];
    }),
  );
}
