const MAX_LISTED = 20;
const NEAREST_LISTED = 5;

function distance(from: string, to: string): number {
  let previous = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (const [row, letter] of [...from].entries()) {
    const current = [row + 1];
    for (let column = 0; column < to.length; column++) {
      const replaced = previous[column]! + (letter === to[column] ? 0 : 1);
      current.push(Math.min(replaced, previous[column + 1]! + 1, current[column]! + 1));
    }
    previous = current;
  }
  return previous[to.length]!;
}

/** A sentence that offers the known name nearest to a wrong one, or a list when none is near. */
export function suggestion(wrong: string, known: readonly string[]): string {
  const ranked = known
    .map((name) => ({ name, edits: distance(wrong.toLowerCase(), name.toLowerCase()) }))
    .sort((first, second) => first.edits - second.edits);
  const [nearest] = ranked;
  if (!nearest) return "There are none.";
  if (nearest.edits <= Math.max(2, wrong.length / 3)) return `Did you mean "${nearest.name}"?`;
  if (known.length <= MAX_LISTED) return `Use one of: ${known.join(", ")}.`;
  const few = ranked.slice(0, NEAREST_LISTED).map(({ name }) => name);
  return `The nearest of ${known.length} are: ${few.join(", ")}.`;
}
