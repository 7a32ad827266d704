import { isObject, show } from "../odata/objects.js";
import { editDistance } from "../schema/names.js";

export const CALL_OPTIONS = ["signal", "timeout", "retries", "impersonate", "detectDuplicates", "headers"];
export const QUERY_OPTIONS = ["select", "expand", "orderBy", "top", "where"];

/** What OData, other libraries and this one's other calls take. */
const OPTION_NAME =
  /^\$|^(filters?|where|query|criteria|fetchxml|search|apply|expand|include|columns|fields|order|sort(by)?|limit|take|top|skip|offset|maxpagesize|batchsize|if-?match)$/i;

/** A write that ignored one of these would overwrite what its caller meant to protect. */
export const PRECONDITION = /^(e-?tag|if-?match)$/i;

/** An option that a call ignored would give every row, or change the wrong one. Other keys are the caller's own. */
export function checkOptions(options: unknown, known: readonly string[], example = ""): void {
  if (!isObject(options)) throw new Error(`The options must be an object, not ${show(options)}${example}`);
  const keys = Object.keys(options).filter((key) => options[key] !== undefined);
  const others = keys.filter((key) => !known.includes(key));
  // `get` takes no `where`, but would be as wrong to ignore a misspelt one.
  const meant = example ? [...known, "where"] : known;
  // In a query, keys without a single option among them were meant as its conditions.
  // Elsewhere they can be a row that was meant as one more argument.
  const isMisplaced = others.length === keys.length && (example || "entityType" in options);
  const wrong = isMisplaced
    ? others[0]
    : others.find((key) => isLike(key, meant) || (!example && PRECONDITION.test(key)));
  if (wrong !== undefined)
    throw new Error(`"${wrong}" is not an option here. These are: ${known.join(", ")}${example}`);
}

export function checkQuery(query: unknown, known: readonly string[]): void {
  checkOptions(query, known, '. A query looks like { select: ["name"], where: { name: "Kite" } }');
}

function isLike(key: string, known: readonly string[]): boolean {
  const isNear = (name: string): boolean =>
    editDistance(key.toLowerCase(), name.toLowerCase()) <= (name.length > 4 ? 2 : 0);
  return OPTION_NAME.test(key) || known.some(isNear);
}
