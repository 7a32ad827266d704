import { withGetters } from "../odata/getters.js";
import { checkWhereDepth, isObject, show, type JsonObject } from "../odata/objects.js";
import { collectionOf, columnOf, hasMember, queryNavigationOf, targetOf } from "../schema/names.js";
import { isLookup, type TableFinder, type TableSchema } from "../schema/table.js";
import { group, type Filter, type Related } from "./filter.js";
import { readOperator } from "./read-operator.js";

/** The table that a `where` is about, and the way to its related tables. */
export interface WhereContext {
  readonly table: TableSchema;
  readonly findTable: TableFinder;
}

type Link = Omit<Related, "negated">;

/** Without a context, names go unchecked and values are taken by their own type. */
export function readWhere(where: unknown, context?: WhereContext, negated = false, depth = 0): Filter {
  checkWhereDepth(depth);
  if (typeof where === "string" && where.trim()) return { raw: negated ? `not (${where})` : where };
  if (!isObject(where)) throw new Error(`A where is an object of conditions, not ${show(where)}`);

  const conditions = withGetters(where, context && ((name) => hasMember(context.table, name)));
  const parts = Object.entries(conditions).flatMap(([name, value]): Filter | Filter[] => {
    if (value === undefined) throw new Error(`${name} is undefined in a where. Use null for an empty column`);
    if (name === "not") return readWhere(value, context, !negated, depth + 1);
    if (name === "and" || name === "or") {
      if (!Array.isArray(value)) throw new Error(`"${name}" takes an array`);
      const inner = value.map((part) => readWhere(part, context, negated, depth + 1));
      return group((name === "and") !== negated ? "and" : "or", inner);
    }

    const column = context?.table.columns[name];
    if (context && isLookup(column)) checkTargets(context.table, name, Object.keys(column.lookup), value);
    const operators = isObject(value) && !("id" in value) ? withGetters(value) : { eq: value };
    const entries = Object.entries(operators).filter(([operator]) => operator !== "table" || !("where" in operators));
    if (!entries.length) throw new Error(`${name} has no operator`);
    return entries.map(([operator, operand]) =>
      /^(where|some|none|every)$/.test(operator)
        ? readRelated(context, name, operator, operators, negated, depth + 1)
        : readOperator(name, context && columnOf(context.table, name), operator, operand, negated),
    );
  });
  return group(negated ? "or" : "and", parts);
}

/** A row of the wrong table would match nothing, and nobody would know why. */
function checkTargets(table: TableSchema, name: string, targets: string[], condition: unknown): void {
  // The app need not tell a lookup's targets.
  if (!targets.length) return;
  const operands = isObject(condition) && !("id" in condition) ? Object.values(condition) : [condition];
  for (const row of operands.flat(2))
    if (isObject(row) && row.entityType) targetOf(table, name, targets, row.entityType);
}

function readRelated(
  context: WhereContext | undefined,
  name: string,
  operator: string,
  operators: JsonObject,
  negated: boolean,
  depth: number,
): Filter {
  if (!context) throw new Error(`${name}: a condition on related rows needs metadata. Use resolveFetchFilter`);
  const { table, findTable } = context;
  const link = (navigation: string, related: TableSchema, outerColumn: string, negateInside: boolean): Link => ({
    navigation,
    table: related.name,
    id: related.id,
    outerColumn,
    filter: readWhere(operators[operator], { table: related, findTable }, negateInside, depth),
  });

  if (operator !== "where") {
    const collection = collectionOf(table, name);
    const related = link(name, findTable(collection[0]), table.id, operator === "every");
    return { ...related, collection, negated: (operator === "some") === negated };
  }

  const column = columnOf(table, name);
  if (!isLookup(column)) throw new Error(`${table.name}.${name} is not a lookup`);
  const [navigation, target] = queryNavigationOf(table, name, column, operators.table);
  const related = { ...link(navigation, findTable(target), name, negated), negated: false };
  // An OData path cannot say "no such row", so this becomes: there is no row at all, or it fails the condition.
  return negated ? group("or", [{ ...related, filter: group("and", []), negated }, related]) : related;
}
