/** What mail programs and spreadsheets put before an address. A query finds stored addresses that need cleaning by these. */
export const LEAD_INS = ["'", '"', "‘", "“", "(", "[", " ", "mailto:", "smtp:"];

/** The address alone, in lower case: `'Kim@a.example'`, `mailto:kim@a.example` and `Kim <kim@a.example>` are one. */
export function cleanAddress(text: string): string {
  return text
    .toLowerCase()
    .replace(/[\u200b-\u200f\ufeff]/g, "")
    .replace(/^[^<>@]*<([^<>]*)>\W*$/, "$1")
    .replace(/^([\s'"‘“([]|mailto:|smtp:)+/, "")
    .replace(/(@[^@?]*)\?[^@]*$/, "$1")
    .replace(/(@.*?)[\s'"’”)\].,;]+$/, "$1");
}
