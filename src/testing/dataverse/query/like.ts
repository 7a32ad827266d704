type Element = "any" | ((character: string) => boolean);

/** SQL's LIKE, ignoring case. Not a regular expression, which a pattern with many `%` would stall. */
export function likeMatcher(pattern: string): (text: string) => boolean {
  const elements = (pattern.toLowerCase().match(/\[[^\]]*\]?|[^]/g) ?? []).map(readElement);
  return (text) => matches(elements, text.toLowerCase()) || (text.endsWith(" ") && matches(elements, trimmed(text)));
}

function trimmed(text: string): string {
  return text.trimEnd().toLowerCase();
}

function readElement(source: string): Element {
  if (source === "%") return "any";
  if (source === "_") return () => true;
  if (!source.startsWith("[")) return (character) => character === source;
  // In SQL Server a bracket that is never closed matches nothing.
  if (!source.endsWith("]")) return () => false;
  const isNegated = source.startsWith("[^") && source.length > 3;
  const ranges = source.slice(isNegated ? 2 : 1, -1).match(/[^]-[^]|[^]/g) ?? [];
  return (character) =>
    isNegated !== ranges.some((range) => character >= range.charAt(0) && character <= range.slice(-1));
}

function matches(elements: Element[], text: string): boolean {
  let next = 0;
  let position = 0;
  let retry: { next: number; position: number } | undefined;
  while (position < text.length) {
    const element = elements[next];
    if (element === "any") retry = { next: ++next, position };
    else if (element?.(text.charAt(position))) [next, position] = [next + 1, position + 1];
    else if (retry) [next, position] = [retry.next, ++retry.position];
    else return false;
  }
  return elements.slice(next).every((element) => element === "any");
}
