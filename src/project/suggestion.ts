import { editDistance } from "../runtime/door.js";

const MAX_LISTED = 20;
const NEAREST_LISTED = 5;

/** A sentence that offers the known name nearest to a wrong one, or a list when none is near. */
export function suggestion(wrong: string, known: readonly string[]): string {
  const ranked = known
    .map((name) => ({ name, edits: editDistance(wrong.toLowerCase(), name.toLowerCase()) }))
    .sort((first, second) => first.edits - second.edits);
  const [nearest] = ranked;
  if (!nearest) return "There are none.";
  if (nearest.edits <= Math.max(2, wrong.length / 3)) return `Did you mean "${nearest.name}"?`;
  if (known.length <= MAX_LISTED) return `Use one of: ${known.join(", ")}.`;
  const few = ranked.slice(0, NEAREST_LISTED).map(({ name }) => name);
  return `The nearest of ${known.length} are: ${few.join(", ")}.`;
}
