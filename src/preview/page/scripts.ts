import type { FormState } from "../../testing/xrm/door.js";
import { type FormOpening, PATHS, type ProjectView } from "../protocol.js";

type WebResource = ProjectView["webResources"][number];

export function findWebResource({ webResources }: ProjectView, name: string): WebResource | undefined {
  return webResources.find((resource) => resource.name.toLowerCase() === name.toLowerCase());
}

/** Loads what the platform would, and no more: the libraries that the form and its ribbons name, and their dependencies. */
export async function loadScripts(form: FormState, { scripts, missing }: FormOpening): Promise<void> {
  // A form names other solutions' scripts too. Their absence is no error of the project's.
  for (const library of missing) {
    const isTold = form.warnings.some((warning) => warning.startsWith(`${library} `));
    if (!isTold) form.warn(`${library} is not in this project, so it is not loaded.`);
  }
  await Promise.all(scripts.map(loadScript));
}

function loadScript(name: string): Promise<unknown> {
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
