import { nodesIn, pathOf, type SyntaxNode } from "../../build/scripts/syntax-tree.js";
import type { ScriptSource } from "../script-source.js";

const MOST_VALUES = 4;
const MOST_ROLES = 20;
const COMPARISON = /^([<>]=?|[!=]==?)$/;
const ABOUT_ROLES = /role|\.name\b/i;
const ROLE_NAME = /^\p{Lu}[\p{L}\d &_.-]{2,80}$/u;
const ABOUT_STATE = /statecode|statuscode|getFormType\(\)\s*===?\s*4/;

/** What a form's scripts give away of the data that their branches wait for. */
export class ScriptHints {
  readonly #values = new Map<string, (string | number)[]>();

  constructor(private readonly scripts: readonly ScriptSource[]) {}

  get asksForRoles(): boolean {
    return this.scripts.some(({ text }) => /roles/i.test(text));
  }

  get asksForState(): boolean {
    return this.scripts.some(({ text }) => ABOUT_STATE.test(text));
  }

  /** Texts that may be names of roles. Those often live in another solution, or in none. */
  roleNames(): string[] {
    const lines = this.scripts.filter(({ text }) => /roles/i.test(text)).flatMap(({ text }) => text.split("\n"));
    const quoted = lines
      .filter((line) => ABOUT_ROLES.test(line))
      .flatMap((line) => [...line.matchAll(/(["'])(.*?)\1/g)]);
    return [...new Set(quoted.map(([, , text = ""]) => text).filter((text) => ROLE_NAME.test(text)))].slice(
      0,
      MOST_ROLES,
    );
  }

  /** Values that meet the comparisons of a column with a literal. */
  valuesOf(column: string): (string | number)[] {
    if (!this.#values.has(column)) {
      const values = this.scripts.flatMap((script) => comparedValues(script, column));
      this.#values.set(column, [...new Set(values)].slice(0, MOST_VALUES));
    }
    return this.#values.get(column)!;
  }
}

function comparedValues({ text, nodes }: ScriptSource, column: string): (string | number)[] {
  if (!text.includes(column)) return [];
  const namesColumn = (node: SyntaxNode): boolean => {
    const code = text.slice(node.start, node.end);
    return code.includes(`"${column}"`) || code.includes(`'${column}'`);
  };
  const variables = nodes.flatMap((node) =>
    node.type === "VariableDeclarator" && node.init?.type === "CallExpression" && namesColumn(node)
      ? pathOf(node.id)
      : [],
  );
  const readsColumn = (side: SyntaxNode): boolean =>
    namesColumn(side) || nodesIn(side).some((node) => node.type === "Identifier" && variables.includes(node.name));

  return nodes.flatMap((node) => {
    if (node.type !== "BinaryExpression" || !COMPARISON.test(node.operator) || node.right.type !== "Literal") return [];
    const { value } = node.right;
    if ((typeof value !== "string" && typeof value !== "number") || value === "" || !readsColumn(node.left)) return [];
    if (typeof value === "string") return value;
    return value + (node.operator === ">" ? 1 : node.operator === "<" ? -1 : 0);
  });
}
