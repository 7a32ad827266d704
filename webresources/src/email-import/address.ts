/** The address alone, in lower case: `'Kim@a.example'`, `mailto:kim@a.example` and `Kim <kim@a.example>` are one. */
export function cleanAddress(text: string): string {
  return text
    .toLowerCase()
    .replace(/\p{Cf}/gu, "")
    .replace(/^[^<>@]*<([^<>]*)>\W*$/, "$1")
    .replace(/^([\s'"‘’“”([,;]|mailto:|smtp:)+/, "")
    .replace(/(@[^@?]*)\?[^@]*$/, "$1")
    .replace(/(@.*?)[\s'"’”)\].,;]+$/, "$1");
}

/** The addresses in a stored column, into which people also type several. */
export function addressesIn(text: string): string[] {
  const parts = text.split(/[\s,;]/).filter((part) => part.includes("@"));
  return (parts.length > 1 ? parts : [text]).flatMap((part) => cleanAddress(part) || []);
}

/**
 * An OData filter for every address that `cleanAddress` would change by more than its case, and for a few others.
 * It is raw, since a `where` takes the brackets of a pattern for text.
 */
export function mayNeedCleaning(column: string): string {
  return `contains(${column},'[^-a-z0-9@._+]') or endswith(${column},'.')`;
}
