export type Matcher<Item> = (item: Item, index: number) => boolean;

/** The platform's collection, which is not an array. `get` gives null for a name or index that it lacks. */
export function createCollection<Item>(
  list: () => Item[],
  nameOf: (item: Item) => string,
): Xrm.Collection.ItemCollection<Item> {
  const get = (key?: string | number | Matcher<Item>): Item | Item[] | null => {
    if (key === undefined) return list();
    if (typeof key === "function") return list().filter(key);
    return (typeof key === "number" ? list()[key] : list().find((item) => nameOf(item) === key)) ?? null;
  };
  return {
    get: get as Xrm.Collection.ItemCollection<Item>["get"],
    forEach: (visit) => list().forEach((item, index) => visit(item, index)),
    getLength: () => list().length,
  };
}

/** A collection of what scripts see of these parts of a form. */
export function collectionOf<Item extends { getName(): string }>(
  parts: readonly { api: Item }[],
): Xrm.Collection.ItemCollection<Item> {
  return createCollection(
    () => parts.map(({ api }) => api),
    (item) => item.getName(),
  );
}
