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

/** A sentence that offers the known name nearest to a wrong one, or all of them when none is near. */
export function suggestion(wrong: string, known: readonly string[]): string {
  const [nearest] = known
    .map((name) => ({ name, edits: distance(wrong.toLowerCase(), name.toLowerCase()) }))
    .sort((first, second) => first.edits - second.edits);
  if (!nearest) return "There are none.";
  const isNear = nearest.edits <= Math.max(2, wrong.length / 3);
  return isNear ? `Did you mean "${nearest.name}"?` : `Use one of: ${known.join(", ")}.`;
}
