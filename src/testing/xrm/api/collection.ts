import type { FormPart } from "../model/form-record.js";
import type { FormState } from "../model/form-state.js";

export type Matcher<Item> = (item: Item, index: number) => boolean;

/**
 * The platform's collection, which is not an array. `get` gives null for a name or index that it lacks.
 * With `part`, the form records each name that is asked for in vain. A name or a test searches `findable`.
 */
export function createCollection<Item>(
  form: FormState,
  list: () => Item[],
  nameOf: (item: Item) => string,
  part?: FormPart,
  findable = list,
): Xrm.Collection.ItemCollection<Item> {
  const byName = (name: string): Item | null => {
    const found = findable().find((item) => nameOf(item) === name);
    if (found === undefined && part) form.noteAbsent(part, String(name), findable().map(nameOf));
    return found ?? null;
  };
  const get = (key?: string | number | Matcher<Item> | null): Item | Item[] | null => {
    if (key === undefined) return list();
    if (typeof key === "function") return findable().filter(key);
    return typeof key === "number" ? (list()[key] ?? null) : byName(key as string);
  };
  const undocumented =
    (name: string, instead: string, call: (key: never) => unknown) =>
    (key: never): unknown => {
      form.discourage("undocumented", `A collection's ${name}`, instead);
      return call(key);
    };
  const collection = {
    get,
    forEach: (visit: (item: Item, index: number) => void) => list().forEach((item, index) => visit(item, index)),
    getLength: () => list().length,
    getAll: undocumented("getAll", "get()", list),
    getByName: undocumented("getByName", "get(name)", byName),
    getByIndex: undocumented("getByIndex", "get(index)", get),
    getByFilter: undocumented("getByFilter", "get(test)", get),
    getFirst: undocumented("getFirst", "get(test)[0]", (test?: Matcher<Item>) => list().find(test ?? Boolean) ?? null),
  };
  // Not enumerable, so that a copy of the collection does not warn.
  Object.defineProperty(collection, "_collection", {
    get() {
      form.discourage("undocumented", "A collection's _collection", "get()");
      return Object.fromEntries(list().map((item) => [nameOf(item), item]));
    },
  });
  return collection as Xrm.Collection.ItemCollection<Item>;
}

/** The same collection with another `get`. A spread would lose `_collection`. */
export function withGet<Collection extends object>(collection: Collection, get: (key?: string) => unknown): Collection {
  return Object.assign(Object.defineProperties({}, Object.getOwnPropertyDescriptors(collection)) as Collection, { get });
}

type Parts<Item> = readonly { api: Item; isUnlisted?: boolean }[];

/** A collection of what scripts see of these parts of a form. */
export function collectionOf<Item extends { getName(): string }>(
  form: FormState,
  parts: Parts<Item> | (() => Parts<Item>),
  part?: FormPart,
): Xrm.Collection.ItemCollection<Item> {
  const all = (): Parts<Item> => (typeof parts === "function" ? parts() : parts);
  const list = (): Item[] => all().flatMap(({ api, isUnlisted }) => (isUnlisted ? [] : [api]));
  const findable = (): Item[] => all().map(({ api }) => api);
  return createCollection(form, list, (item) => item.getName(), part, findable);
}
