import type { Config } from "./config.js";

/** The publisher's prefix in the library's own solution. */
const LIBRARY_PREFIX = "fw";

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
  return { name: `${included ? publisher.prefix : LIBRARY_PREFIX}_/formwright.js`, included };
}
