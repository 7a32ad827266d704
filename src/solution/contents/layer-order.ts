import type { SolutionParts } from "./read-solution.js";

/** How the platform names a solution's patches, and the holding solution of its upgrade. */
const OFFSHOOT = /_(Patch_[\da-f]+|Upgrade)$/i;

function familyOf(name: string): string {
  return name.replace(OFFSHOOT, "");
}

function requires(upper: SolutionParts, lower: SolutionParts): boolean {
  return upper.source.requires.some((name) => familyOf(name) === familyOf(lower.source.name));
}

function definedTables({ tables }: SolutionParts): string[] {
  return tables.filter(({ columns }) => columns.some(({ type }) => type === "primarykey")).map(({ name }) => name);
}

/** A manifest may not say what it builds on. A solution that extends another's table does too. */
function buildsOn(upper: SolutionParts, lower: SolutionParts): boolean {
  // Patches lie in the order of their versions, and a later version of their parent has taken them in.
  if (familyOf(upper.source.name) === familyOf(lower.source.name)) {
    return upper.source.version.localeCompare(lower.source.version, "en", { numeric: true }) > 0;
  }
  if (requires(upper, lower)) return true;
  if (requires(lower, upper)) return false;
  const own = new Set(definedTables(upper));
  const theirs = new Set(definedTables(lower));
  return upper.tables.some(({ name }) => name.includes("_") && theirs.has(name) && !own.has(name));
}

/** The order in which the solutions would be imported, whatever the order in which they were found. */
export function inLayerOrder(solutions: SolutionParts[]): SolutionParts[] {
  // An environment's unmanaged layer lies over all managed ones.
  const keyOf = ({ source }: SolutionParts): string =>
    `${Number(!source.isManaged)} ${source.name} ${source.version} ${source.path}`;
  const waiting = solutions.toSorted((first, second) =>
    keyOf(first).localeCompare(keyOf(second), "en", { numeric: true }),
  );
  const bases = new Map(
    waiting.map((upper) => [upper, waiting.filter((lower) => lower !== upper && buildsOn(upper, lower))]),
  );
  const ordered: SolutionParts[] = [];
  while (waiting.length > 0) {
    const unmet = waiting.map((solution) => bases.get(solution)!.filter((base) => waiting.includes(base)).length);
    // Solutions can need each other, and then none has 0.
    ordered.push(...waiting.splice(unmet.indexOf(Math.min(...unmet)), 1));
  }
  return ordered;
}
