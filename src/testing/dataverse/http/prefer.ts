import { notSimulated } from "../errors.js";
import { MAX_PAGE_SIZE } from "../limits.js";

/** A request's `Prefer` header. */
export interface Preferences {
  readonly representation: boolean;
  readonly continueOnError: boolean;
  readonly pageSize: number | undefined;
  /** The list of annotations, as it was sent. */
  readonly annotations: string | undefined;
  wantsAnnotation(term: string): boolean;
}

export function readPreferences(header = ""): Preferences {
  const given = new Map<string, string>();
  for (const preference of header.match(/(?:"[^"]*"|[^,"])+/g) ?? []) {
    const [name = "", value = ""] = preference.split("=");
    given.set(name.trim().toLowerCase(), value.trim().replaceAll('"', ""));
  }
  for (const name of ["odata.track-changes", "respond-async"])
    if (given.has(name)) throw notSimulated(`Prefer: ${name}`);
  const pageSize = Number(given.get("odata.maxpagesize"));
  const annotations = given.get("odata.include-annotations");
  const patterns = annotations?.split(",").map((pattern) => pattern.trim()) ?? [];
  const covers = (pattern: string, term: string): boolean =>
    pattern.endsWith("*") ? term.startsWith(pattern.slice(0, -1)) : pattern === term;
  return {
    representation: given.get("return") === "representation",
    continueOnError: given.has("odata.continue-on-error") && given.get("odata.continue-on-error") !== "false",
    pageSize: Number.isInteger(pageSize) && pageSize > 0 ? Math.min(pageSize, MAX_PAGE_SIZE) : undefined,
    annotations,
    wantsAnnotation: (term) =>
      patterns.some((pattern) => covers(pattern, term)) &&
      !patterns.some((pattern) => covers(pattern, `-${term}`) && pattern !== "*"),
  };
}
