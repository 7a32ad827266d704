import { badRequest, notSimulated, tooManyConditions } from "../errors.js";
import { unknownColumn, unknownNavigation } from "../metadata/unknown-names.js";
import { MAX_CONDITIONS } from "../limits.js";
import { checkFilled } from "../metadata/derived-tables.js";
import { isManagedProperty, type Table } from "../metadata/table.js";
import type { Organisation } from "../organisation.js";
import { compareFields, compileCondition, type Condition } from "../query/condition.js";
import { combine, type Field, type Predicate, type Scope } from "../query/field.js";
import { relatedRows } from "../store/related-rows.js";
import type { StoredRow } from "../store/values.js";
import type { Expression } from "./expression.js";
import { literalFor } from "./literal.js";
import { readQueryFunction } from "./query-function.js";

type Node<Kind> = Expression & { kind: Kind };

/** A row that a path can start from or lead to. */
interface Source {
  readonly table: Table;
  row(scope: Scope): StoredRow | undefined;
}

/** Where in the filter an expression stands. */
interface Place {
  readonly variables: ReadonlyMap<string, Source>;
  readonly negated: boolean;
  /** Whether no row can match the filter without matching this. */
  readonly required: boolean;
}

export interface Filter {
  readonly matches: Predicate;
  /** Conditions on the table's own columns that every match meets. */
  readonly required: readonly Condition[];
}

const MIRRORED: Record<string, string> = { gt: "lt", ge: "le", lt: "gt", le: "ge" };
const TEXT_FUNCTIONS = new Set(["contains", "startswith", "endswith"]);

export function compileFilter(org: Organisation, table: Table, expression: Expression): Filter {
  const compiler = new FilterCompiler(org, table);
  const matches = compiler.compile(expression, { variables: new Map(), negated: false, required: true });
  return { matches, required: compiler.required };
}

/** The column at the end of a path through lookups. */
export function resolveField(org: Organisation, table: Table, path: readonly string[]): Field {
  return new FilterCompiler(org, table).field(path, new Map());
}

class FilterCompiler {
  readonly required: Condition[] = [];
  readonly #root: Source;
  #conditions = 0;
  #slots = 0;

  constructor(
    private readonly org: Organisation,
    table: Table,
  ) {
    this.#root = { table, row: (scope) => scope[0] };
  }

  /** `not` is pushed down to the conditions, as the platform does, which decides what happens to empty columns. */
  compile(expression: Expression, place: Place): Predicate {
    if (expression.kind === "not") return this.#not(expression, place);
    if (expression.kind === "and" || expression.kind === "or") {
      const type = (expression.kind === "and") !== place.negated ? "and" : "or";
      const inner = { ...place, required: place.required && type === "and" };
      return combine(
        type,
        expression.operands.map((operand) => this.compile(operand, inner)),
      );
    }
    if (++this.#conditions > MAX_CONDITIONS) throw tooManyConditions();
    switch (expression.kind) {
      case "compare":
        return this.#compare(expression, place);
      case "call":
        return this.#call(expression, place);
      case "any":
      case "all":
        return this.#lambda(expression, place);
      case "path":
        return this.#compare({ kind: "compare", operator: "eq", left: expression, right: TRUE }, place);
      default:
        throw badRequest("The $filter expression must evaluate to a single boolean value.");
    }
  }

  field(path: readonly string[], variables: Place["variables"]): Field {
    const isValue = path.length > 1 && path.at(-1) === "Value";
    const columnPath = isValue ? path.slice(0, -1) : path;
    const name = columnPath.at(-1) ?? "";
    const { table, row } = this.#source(columnPath.slice(0, -1), variables);
    const column = table.properties.get(name);
    if (column && isManagedProperty(column) !== isValue) {
      throw badRequest(
        isValue ? `'${name}' has no property 'Value'.` : `'${name}' is a managed property. Use ${name}/Value.`,
      );
    }
    if (column) return { table, column, read: (scope) => row(scope)?.values.get(column.name) };
    if (!this.org.catalog.navigations(table).has(name)) throw unknownColumn(table, name);
    throw badRequest(`'${name}' is a navigation property of '${table.name}', and cannot be used as a value.`);
  }

  #not({ operand }: Node<"not">, place: Place): Predicate {
    if (operand.kind === "call" && !TEXT_FUNCTIONS.has(operand.name)) {
      throw badRequest("Not operator along with the Custom Named Condition operators is not allowed.");
    }
    return this.compile(operand, { ...place, negated: !place.negated });
  }

  #source(path: readonly string[], variables: Place["variables"]): Source {
    const start = path[0] === "$it" ? this.#root : variables.get(path[0] ?? "");
    return path.slice(start ? 1 : 0).reduce<Source>(({ table, row }, name) => {
      const navigation = this.org.catalog.navigations(table).get(name);
      if (!navigation) throw unknownNavigation(table, name);
      if (navigation.kind !== "lookup")
        throw badRequest(`The collection '${name}' can be filtered only with any or all.`);
      const follow = (own: StoredRow | undefined): StoredRow | undefined =>
        own && relatedRows(this.org, own, navigation)[0];
      return { table: this.org.catalog.target(navigation), row: (scope) => follow(row(scope)) };
    }, start ?? this.#root);
  }

  #compare({ operator, left, right }: Node<"compare">, place: Place): Predicate {
    if (left.kind === "literal" && right.kind !== "literal") {
      return this.#compare(
        { kind: "compare", operator: MIRRORED[operator] ?? operator, left: right, right: left },
        place,
      );
    }
    if (left.kind === "call" && right.kind === "literal" && right.type === "boolean" && /^(eq|ne)$/.test(operator)) {
      const holds = (right.text === "true") === (operator === "eq");
      return holds ? this.#call(left, place) : this.#not({ kind: "not", operand: left }, place);
    }
    if (left.kind === "call") throw badRequest(`The function '${left.name}' is not supported in a comparison.`);
    if (left.kind !== "path" || (right.kind !== "path" && right.kind !== "literal")) {
      throw badRequest(
        `The operator '${operator}' needs a property on one side, and a property or a value on the other.`,
      );
    }
    if (right.kind === "literal" && right.type === "null") return this.#nullTest(left.path, operator, place);
    const field = this.field(left.path, place.variables);
    if (right.kind === "path")
      return compareFields(field, operator, this.field(right.path, place.variables), place.negated);
    const condition = {
      field,
      operator,
      operands: [literalFor(field.column, right, operator)],
      negated: place.negated,
    };
    if (place.required && left.path.length === 1) this.required.push(condition);
    return compileCondition(this.org, condition);
  }

  /** A lookup's navigation property can be compared with null too. */
  #nullTest(path: readonly string[], operator: string, { variables, negated }: Place): Predicate {
    if (operator !== "eq" && operator !== "ne") throw badRequest(`The operator '${operator}' cannot take null.`);
    const name = path.at(-1) ?? "";
    const { table } = this.#source(path.slice(0, name === "Value" ? -2 : -1), variables);
    const isRow = !table.properties.has(name) && (variables.has(name) || this.org.catalog.navigations(table).has(name));
    const read = isRow ? this.#source(path, variables).row : this.field(path, variables).read;
    const wantsNull = (operator === "eq") !== negated;
    return (scope) => (read(scope) === undefined) === wantsNull;
  }

  #call({ path, name, args }: Node<"call">, { variables, negated }: Place): Predicate {
    if (!TEXT_FUNCTIONS.has(name)) {
      const { column: columnName, operator, operands } = readQueryFunction(name, args);
      const { table } = this.#source(path, variables);
      // These functions name a column by its logical name, a lookup too.
      const property = table.columns.get(columnName)?.property;
      if (!property) throw unknownColumn(table, columnName);
      return compileCondition(this.org, {
        field: this.field([...path, property], variables),
        operator,
        operands,
        negated,
      });
    }
    const [subject, text] = args.map(({ value }) => value);
    if (args.length !== 2 || subject?.kind !== "path" || text?.kind !== "literal" || text.type !== "string") {
      throw badRequest(`The function '${name}' takes a property and a string.`);
    }
    if ((name === "startswith" && text.text.startsWith("%")) || (name === "endswith" && text.text.endsWith("%"))) {
      throw notSimulated(`${name} with a wildcard at that end, which the platform does not support`);
    }
    const pattern = `${name === "startswith" ? "" : "%"}${text.text}${name === "endswith" ? "" : "%"}`;
    const field = this.field(subject.path, variables);
    return compileCondition(this.org, { field, operator: "like", operands: [pattern], negated });
  }

  #lambda({ kind, path, variable = "", body }: Node<"any" | "all">, { variables, negated }: Place): Predicate {
    const name = path.at(-1) ?? "";
    const owner = this.#source(path.slice(0, -1), variables);
    const navigation = this.org.catalog.navigations(owner.table).get(name);
    if (!navigation) throw unknownNavigation(owner.table, name);
    if (navigation.kind === "lookup") throw badRequest("Any/All may only be used following a collection.");
    if (owner !== this.#root && ![...variables.values()].includes(owner)) {
      throw badRequest("A collection that is reached through a lookup cannot be filtered with any or all.");
    }
    checkFilled(this.org, navigation.target);
    const slot = ++this.#slots;
    const member: Source = { table: this.org.catalog.target(navigation), row: (scope) => scope[slot] };
    const inner = { variables: new Map(variables).set(variable, member), negated: false, required: false };
    const matches = body ? this.compile(body, inner) : () => true;
    return (scope) => {
      const row = owner.row(scope);
      const members = row ? relatedRows(this.org, row, navigation) : [];
      const test = (each: StoredRow): boolean => matches(Object.assign([...scope], { [slot]: each }));
      return (kind === "any" ? members.some(test) : members.every(test)) !== negated;
    };
  }
}

const TRUE: Expression = { kind: "literal", type: "boolean", text: "true" };
