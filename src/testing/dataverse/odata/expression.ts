import { badRequest, tooDeep } from "../errors.js";
import { MAX_DEPTH } from "../limits.js";
import { type LiteralType, Tokens } from "./tokens.js";

export interface Literal {
  readonly kind: "literal";
  readonly type: LiteralType | "boolean" | "null";
  readonly text: string;
}

export interface Argument {
  readonly name: string | undefined;
  readonly value: Expression;
}

export type Expression =
  | Literal
  | { readonly kind: "list"; readonly items: string[] }
  | { readonly kind: "path"; readonly path: string[] }
  | { readonly kind: "compare"; readonly operator: string; readonly left: Expression; readonly right: Expression }
  | { readonly kind: "and" | "or"; readonly operands: Expression[] }
  | { readonly kind: "not"; readonly operand: Expression }
  | { readonly kind: "call"; readonly path: string[]; readonly name: string; readonly args: Argument[] }
  | { readonly kind: "any" | "all"; readonly path: string[]; readonly variable?: string; readonly body?: Expression };

/** Query options by name, among them the `@name` parameter aliases. */
export type Aliases = ReadonlyMap<string, string>;

const OPERATORS = ["eq", "ne", "gt", "ge", "lt", "le"];
const NULL: Literal = { kind: "literal", type: "null", text: "null" };

export function parseExpression(source: string, aliases?: Aliases): Expression {
  return parseAll(source, aliases, (parser) => parser.expression());
}

export function parseOrderBy(source: string, aliases?: Aliases): { value: Expression; descending: boolean }[] {
  return parseAll(source, aliases, (parser, tokens) =>
    tokens.list(() => ({ value: parser.operand(), descending: !tokens.skip("asc") && tokens.skip("desc") })),
  );
}

/** What stands between the parentheses of a key. */
export function parseArguments(source: string): Argument[] {
  return parseAll(source, undefined, (parser, tokens) => tokens.list(() => parser.argument()));
}

export function parseAll<Result>(
  source: string,
  aliases: Aliases | undefined,
  read: (parser: Parser, tokens: Tokens) => Result,
): Result {
  const tokens = new Tokens(source);
  const result = read(new Parser(tokens, aliases), tokens);
  tokens.end();
  return result;
}

export class Parser {
  readonly #resolved = new Map<string, Expression>();
  #depth = 0;

  constructor(
    private readonly tokens: Tokens,
    private readonly aliases: Aliases | undefined,
  ) {}

  expression(): Expression {
    return this.#chain("or", () => this.#chain("and", () => this.#comparison()));
  }

  argument(): Argument {
    const name = this.tokens.sees("=", 1) ? this.tokens.take("name").text : undefined;
    if (name) this.tokens.expect("=");
    return { name, value: this.operand() };
  }

  operand(): Expression {
    if (++this.#depth > MAX_DEPTH) throw tooDeep("the expression");
    const operand = this.#operand();
    this.#depth--;
    return operand;
  }

  #chain(kind: "and" | "or", read: () => Expression): Expression {
    const first = read();
    const operands = [first];
    while (this.tokens.skip(kind)) operands.push(read());
    return operands.length > 1 ? { kind, operands } : first;
  }

  #comparison(): Expression {
    const left = this.operand();
    const operator = OPERATORS.find((each) => this.tokens.skip(each));
    return operator ? { kind: "compare", operator, left, right: this.operand() } : left;
  }

  #operand(): Expression {
    const { tokens } = this;
    // `not` binds tighter than a comparison, so `not a eq 1` negates only `a`.
    if (tokens.skip("not")) return { kind: "not", operand: this.operand() };
    if (tokens.skip("(")) return this.#closed(")", this.expression());
    if (tokens.skip("[")) {
      const items = tokens.sees("]") ? [] : tokens.list(() => tokens.take("string", "json").text);
      return this.#closed("]", { kind: "list", items });
    }
    const { type, text } = tokens.take("name", "string", "guid", "date", "number", "enum");
    if (type !== "name") return { kind: "literal", type: type as LiteralType, text };
    if (text === "null") return NULL;
    if (text === "true" || text === "false") return { kind: "literal", type: "boolean", text };
    return text.startsWith("@") ? this.#alias(text) : this.#member(text);
  }

  #member(first: string): Expression {
    const { tokens } = this;
    const path: string[] = [];
    let name = first;
    while (tokens.skip("/")) {
      if (path.push(name) > MAX_DEPTH) throw tooDeep("the path");
      name = tokens.take("name").text;
    }
    if (!tokens.skip("(")) return { kind: "path", path: [...path, name] };
    if (path.length === 0 || (name !== "any" && name !== "all")) {
      const args = tokens.sees(")") ? [] : tokens.list(() => this.argument());
      return this.#closed(")", { kind: "call", path, name, args });
    }
    if (name === "any" && tokens.skip(")")) return { kind: name, path };
    const variable = tokens.take("name").text;
    tokens.expect(":");
    return this.#closed(")", { kind: name, path, variable, body: this.expression() });
  }

  #alias(name: string): Expression {
    if (!this.aliases) throw badRequest(`The parameter alias '${name}' is not supported here.`);
    const source = this.aliases.get(name);
    const value = this.#resolved.get(name) ?? (source ? parseExpression(source) : NULL);
    this.#resolved.set(name, value);
    return value;
  }

  #closed(symbol: string, expression: Expression): Expression {
    this.tokens.expect(symbol);
    return expression;
  }
}
