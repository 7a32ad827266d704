/** A copy in the order of `key`, by code unit so that it is the same in every locale. */
export function sortedBy<Item>(items: readonly Item[], key: (item: Item) => string): Item[] {
  return items.toSorted((first, second) => Number(key(first) > key(second)) - Number(key(first) < key(second)));
}

export function withSortedKeys<Value>(entries: [string, Value][]): Record<string, Value> {
  return Object.fromEntries(sortedBy(entries, ([key]) => key));
}
