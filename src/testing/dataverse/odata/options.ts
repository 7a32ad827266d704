import { badRequest, tooDeep } from "../errors.js";
import { MAX_DEPTH } from "../limits.js";

export type Options = ReadonlyMap<string, string>;

export interface ExpandItem {
  readonly name: string;
  readonly options: Options;
}

export function readSelect(options: Options): string[] | undefined {
  const names = options
    .get("$select")
    ?.split(",")
    .map((name) => name.trim());
  if (names?.includes("")) throw badRequest(`Syntax error in $select: '${options.get("$select")}'.`);
  return names?.includes("*") ? undefined : names;
}

export function readExpand(options: Options): ExpandItem[] {
  const source = options.get("$expand");
  return (source === undefined ? [] : splitOutside(source, ",")).map((item) => {
    const [, name, inner] = /^([\w./$*]+)\s*(?:\((.*)\))?$/s.exec(item.trim()) ?? [];
    if (!name) throw badRequest(`Syntax error in $expand: '${item}'.`);
    const options = new Map<string, string>();
    for (const option of splitOutside(inner ?? "", ";").filter((each) => each.trim())) {
      const [, key, value = ""] = /^(\$\w+)\s*=\s*(.*)$/s.exec(option.trim()) ?? [];
      if (!key || options.has(key)) throw badRequest(`Syntax error in $expand: '${option}'.`);
      options.set(key, value);
    }
    return { name, options };
  });
}

export function readTop(options: Options): number | undefined {
  const top = options.get("$top");
  if (top === undefined || /^\d{1,9}$/.test(top)) return top === undefined ? undefined : Number(top);
  throw badRequest(`Invalid value '${top}' for $top query option found. It requires a non-negative integer value.`);
}

export function allowOnly(options: Options, allowed: readonly string[]): void {
  for (const name of options.keys()) {
    if (name.startsWith("$") && !allowed.includes(name))
      throw badRequest(`The query parameter ${name} is not supported here.`);
  }
}

/** Splits at the separators that stand outside quotes and parentheses. */
export function splitOutside(source: string, separator: string): string[] {
  const parts: string[] = [];
  let [start, depth, quote] = [0, 0, ""];
  for (let index = 0; index < source.length; index++) {
    const character = source.charAt(index);
    if (quote === '"' && character === "\\") index++;
    else if (quote) quote = character === quote ? "" : quote;
    else if (character === "'" || character === '"') quote = character;
    else if (character === "(" && ++depth > MAX_DEPTH) throw tooDeep("the expression");
    else if (character === ")") depth--;
    else if (character === separator && depth === 0) {
      parts.push(source.slice(start, index));
      start = index + 1;
    }
  }
  return [...parts, source.slice(start)];
}
