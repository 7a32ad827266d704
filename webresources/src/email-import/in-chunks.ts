/** A query can have 500 conditions and a URL of 65,536 characters. */
const MOST_VALUES = 500;
const MOST_CHARACTERS = 60_000;

/** Runs a query for any number of values, which it compares with that many `columns`. */
export async function inChunks<Row>(
  values: string[],
  columns: number,
  query: (some: string[]) => Promise<Row[]>,
): Promise<Row[]> {
  const chunks: string[][] = [];
  let room = 0;
  for (const value of new Set(values)) {
    const length = encodeURIComponent(`${JSON.stringify(value)},`).length * columns;
    if (length > room || chunks.at(-1)?.length === MOST_VALUES) {
      chunks.push([]);
      room = MOST_CHARACTERS;
    }
    chunks.at(-1)?.push(value);
    room -= length;
  }
  return (await Promise.all(chunks.map(query))).flat();
}
