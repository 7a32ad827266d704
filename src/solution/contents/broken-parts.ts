import { readXml } from "../xml/read-xml.js";

/** The elements of an export that can be read without the rest. One comes before any that it lies within. */
const PARTS = ["systemform", "savedquery", "RibbonDiffXml", "WebResource", "Workflow", "EntityRelationship", "Entity"];

/** A file with more is not worth mending. */
const MAX_BROKEN_PARTS = 20;

/** Where each element of that name starts and ends, as far as its tags tell. */
function* spansOf(text: string, name: string): Generator<[start: number, end: number]> {
  const opening = new RegExp(`<${name}(\\s[^<>]*)?(?<!/)>`, "g");
  for (let match = opening.exec(text); match; match = opening.exec(text)) {
    const closing = text.indexOf(`</${name}>`, match.index);
    if (closing < 0) return;
    opening.lastIndex = closing + `</${name}>`.length;
    yield [match.index, opening.lastIndex];
  }
}

function errorIn(text: string, subject: string): unknown {
  try {
    readXml(text, subject, { maxCharacters: Infinity });
    return undefined;
  } catch (error) {
    return error;
  }
}

/** Spaces in place of the text, so that whatever follows stays on its line. */
function blanked(text: string): string {
  return text.replace(/[^\n]+/g, ({ length }) => " ".repeat(length));
}

/**
 * An export has all its tables and forms in one file, so one slip in it would cost them all. This is the text without
 * the parts that are not well-formed, and an error for each of those that gives its line in the whole file.
 */
export function withoutBrokenParts(whole: string, subject: string): { text: string; errors: unknown[] } {
  let text = whole;
  const errors: unknown[] = [];
  for (const name of PARTS) {
    for (const [start, end] of spansOf(text, name)) {
      const part = text.slice(start, end);
      if (errors.length === MAX_BROKEN_PARTS || !errorIn(part, subject)) continue;
      const before = blanked(text.slice(0, start));
      errors.push(errorIn(before + part, subject));
      text = text.slice(0, start) + blanked(part) + text.slice(end);
    }
  }
  return { text, errors };
}
