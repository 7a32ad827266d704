import { badRequest } from "../errors.js";

export type LiteralType = "string" | "guid" | "date" | "number" | "enum";

export interface Token {
  readonly type: LiteralType | "json" | "name" | "symbol";
  /** Strings come without their quotes. */
  readonly text: string;
  readonly position: number;
}

const PATTERNS: readonly [Token["type"], RegExp][] = [
  ["string", /'[^']*(?:''[^']*)*'/y],
  ["json", /"[^"\\]*(?:\\.[^"\\]*)*"/y],
  ["guid", /[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}(?![\w-])/iy],
  ["date", /\d{4}-\d\d-\d\d(?:T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d))?(?![\w:])/y],
  ["number", /-?\d+(?:\.\d+)?(?:e[+-]?\d+)?(?![\w.-])/iy],
  ["enum", /Microsoft\.Dynamics\.CRM\.\w+'[\w,]*'/y],
  ["name", /[@$]?[a-z_][\w.]*/iy],
  ["symbol", /[()[\],/:=]/y],
];

/** The tokens of an OData expression, read one at a time. */
export class Tokens {
  readonly #tokens: Token[] = [];
  #next = 0;

  constructor(readonly source: string) {
    for (let position = 0; position < source.length;) {
      position += /[ \t\r\n]/.test(source.charAt(position)) ? 1 : this.#scan(position);
    }
  }

  peek(ahead = 0): Token | undefined {
    return this.#tokens[this.#next + ahead];
  }

  /** Whether that symbol or keyword comes next. */
  sees(text: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token?.text === text && (token.type === "symbol" || token.type === "name");
  }

  skip(text: string): boolean {
    const found = this.sees(text);
    if (found) this.#next++;
    return found;
  }

  expect(text: string): void {
    if (!this.skip(text)) throw this.error();
  }

  take(...types: Token["type"][]): Token {
    const token = this.peek();
    if (!token || !types.includes(token.type)) throw this.error();
    this.#next++;
    return token;
  }

  /** Reads items that are separated by commas. */
  list<Item>(readItem: () => Item): Item[] {
    const items = [readItem()];
    while (this.skip(",")) items.push(readItem());
    return items;
  }

  end(): void {
    if (this.peek()) throw this.error();
  }

  error(position = this.peek()?.position ?? this.source.length): Error {
    return badRequest(`Syntax error at position ${position} in '${this.source}'.`);
  }

  #scan(position: number): number {
    for (const [type, pattern] of PATTERNS) {
      pattern.lastIndex = position;
      const [found] = pattern.exec(this.source) ?? [];
      if (found === undefined) continue;
      this.#tokens.push({ type, text: this.#unquote(type, found, position), position });
      return found.length;
    }
    const character = this.source.charAt(position);
    throw badRequest(
      `Syntax error: character '${character}' is not valid at position ${position} in '${this.source}'.`,
    );
  }

  #unquote(type: Token["type"], found: string, position: number): string {
    if (type === "string") return found.slice(1, -1).replaceAll("''", "'");
    if (type === "enum") return found.slice(found.indexOf("'") + 1, -1);
    try {
      return type === "json" ? (JSON.parse(found) as string) : found;
    } catch {
      throw this.error(position);
    }
  }
}
