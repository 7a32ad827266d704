import type { RibbonDefinition } from "../../solution/door.js";
import type { FormState, HandlerList } from "../../testing/xrm/door.js";
import { PATHS, type ProjectView } from "../protocol.js";

type WebResource = ProjectView["webResources"][number];

export function findWebResource({ webResources }: ProjectView, name: string): WebResource | undefined {
  return webResources.find((resource) => resource.name.toLowerCase() === name.toLowerCase());
}

/** Loads what the platform would, and no more: the libraries that the form and its ribbons name, and their dependencies. */
export async function loadScripts(project: ProjectView, form: FormState, ribbons: RibbonDefinition[]): Promise<void> {
  const calls = [
    ...eventsOf(form).flatMap((event) => event.registered),
    ...ribbons.flatMap((ribbon) => ribbon.functions),
  ];
  const names = new Set([...form.definition.libraries, ...calls.map(({ library }) => library)].filter(Boolean));
  const found = new Set<WebResource>();
  for (const name of names) {
    const resource = findWebResource(project, name);
    if (!resource) passOver(form, name);
    else found.add(resource);
    for (const dependency of resource?.dependencies ?? []) names.add(dependency);
  }
  await Promise.all([...found].filter(({ type }) => type === "js").map(loadScript));
}

/** A pulled form names other solutions' scripts too. Their absence is no error of the project's. */
function passOver(form: FormState, library: string): void {
  form.warn(`${library} is not in this project, so it is not loaded and its handlers do not run.`);
  for (const { registered } of eventsOf(form)) {
    registered.splice(0, Infinity, ...registered.filter((handler) => handler.library !== library));
  }
}

function eventsOf({ events, attributes, controls, tabs }: FormState): HandlerList[] {
  return [
    ...Object.values(events),
    ...[...attributes.values()].map(({ onChange }) => onChange),
    ...[...controls.values()].flatMap(({ lookup, grid }) => lookup?.onTagClick ?? grid?.onLoad ?? []),
    ...tabs.map(({ onStateChange }) => onStateChange),
  ];
}

function loadScript({ name }: WebResource): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = PATHS.webResources + name;
    // The platform promises no order, but a preview that differs from one load to the next would help nobody.
    script.async = false;
    script.onload = resolve;
    script.onerror = () => reject(new Error(`${name} could not be loaded.`));
    document.head.append(script);
  });
}
