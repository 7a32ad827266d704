import type { Config } from "./config.js";

/** The publisher of the library's own solution. Ids derive from these names, so they can never change. */
export const LIBRARY_PUBLISHER = { name: "formwright", displayName: "Formwright", prefix: "fw" };

export const LIBRARY_GLOBAL = "Formwright";

/** The library as a web resource, whose functions a form can name as handlers. */
export interface Library {
  name: string;
  /** Whether the project's solution carries it. If not, it comes from the library's own solution. */
  included: boolean;
}

export function libraryOf({ library, publisher }: Config): Library | undefined {
  if (!library) return undefined;
  const included = library === "included";
  return { name: `${included ? publisher.prefix : LIBRARY_PUBLISHER.prefix}_/formwright.js`, included };
}
