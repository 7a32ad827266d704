import { createScanner, parse, type ParseError, printParseErrorCode } from "jsonc-parser";
import { lineAt } from "./encoding.js";

type Mistake = ReturnType<typeof printParseErrorCode>;

const BACKSLASH = 'a text has a single backslash. In a path, use "/". Elsewhere, write the backslash twice.';

const CAUSES: Partial<Record<Mistake, string>> = {
  InvalidEscapeCharacter: BACKSLASH,
  InvalidUnicode: BACKSLASH,
  InvalidCharacter: "a text holds a tab or another control character. Write it as \\t, or remove it.",
  UnexpectedEndOfString: "a text has no closing quote.",
  UnexpectedEndOfComment: "a comment has no closing */.",
  InvalidNumberFormat: "a number is malformed.",
  UnexpectedEndOfNumber: "a number is cut short.",
  PropertyNameExpected: "a key in double quotes is missing.",
  ValueExpected: "a value is missing.",
  ColonExpected: "a colon is missing after a key.",
  CommaExpected: "a comma is missing.",
  CloseBraceExpected: 'a closing "}" is missing.',
  CloseBracketExpected: 'a closing "]" is missing.',
  EndOfFileExpected: "more follows the last closing bracket.",
};

/** The first that matches what stands at the mistake explains it better than the parser does. */
const SIGNS: [RegExp, string][] = [
  [/^"[^"\n]*[^\\"]\\"[\s,\]}]*$/, BACKSLASH],
  [/^['‘’“”„]/, 'a text has the wrong quotes. Use straight double ones: "…".'],
  [/^(<{7}|={7}|>{7})/, "a merge conflict is left in it. Resolve it."],
  [/^#/, "a comment starts with #. Use //."],
  [/^[^\S \t\r\n]|^\p{Cf}/u, "an invisible character, such as a non-breaking space, stands there. Type a space."],
];

function causeOf({ error, offset, length }: ParseError, text: string): string {
  const found = text.slice(offset, offset + length);
  const sign = SIGNS.find(([pattern]) => pattern.test(found));
  const unknown = `${found.slice(0, 40)} is no JSON value. Put a key or a text in double quotes.`;
  return sign?.[1] ?? CAUSES[printParseErrorCode(error)] ?? unknown;
}

/** The parser's own values would take the key "__proto__" for a prototype, so `JSON.parse` makes them. */
function strictForm(text: string): string {
  const scanner = createScanner(text, true);
  const tokens: string[] = [];
  for (scanner.scan(); scanner.getTokenOffset() < text.length; scanner.scan()) {
    const token = text.slice(scanner.getTokenOffset(), scanner.getPosition());
    if ((token === "}" || token === "]") && tokens.at(-1) === ",") tokens.pop();
    tokens.push(token);
  }
  return tokens.join("");
}

function parseLoosely(text: string, subject: string): unknown {
  if (text.trim() === "") throw new Error(`${subject} is not valid JSON: it is empty.`);
  const errors: ParseError[] = [];
  parse(text, errors, { allowTrailingComma: true });
  const [first] = errors;
  if (!first) return JSON.parse(strictForm(text));
  throw new Error(
    `${subject} is not valid JSON: the mistake is on line ${lineAt(text, first.offset)}: ${causeOf(first, text)}`,
  );
}

/** JSON as people write it, with comments and trailing commas. `subject` names it in errors. */
export function parseJson(text: string, subject: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return parseLoosely(text, subject);
  }
}
