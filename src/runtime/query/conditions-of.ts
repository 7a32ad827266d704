import { withGetters } from "../odata/getters.js";
import { checkWhereDepth, isObject } from "../odata/objects.js";

/** The conditions of a `where` on its own table, out of their `and`, `or` and `not`. */
export function conditionsOf(where: unknown, depth = 0): [name: string, condition: unknown][] {
  checkWhereDepth(depth);
  return Object.entries(isObject(where) ? withGetters(where) : {}).flatMap(([name, value]) =>
    /^(and|or|not)$/.test(name) ? [value].flat().flatMap((part) => conditionsOf(part, depth + 1)) : [[name, value]],
  );
}
