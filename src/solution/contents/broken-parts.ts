import { readXml } from "../xml/read-xml.js";

/** The elements that only hold others, each with the one that it lies in. Any other element in them is a part. */
const CONTAINERS: ReadonlyMap<string, string | undefined> = new Map([
  ["ImportExportXml", undefined],
  ["Entities", "ImportExportXml"],
  ["Entity", "Entities"],
  ["EntityInfo", "Entity"],
  ["entity", "EntityInfo"],
  ["attributes", "entity"],
  ["FormXml", "Entity"],
  ["forms", "FormXml"],
  ["SavedQueries", "Entity"],
  ["savedqueries", "SavedQueries"],
  ["EntityRelationships", "ImportExportXml"],
  ["optionsets", "ImportExportXml"],
  ["WebResources", "ImportExportXml"],
  ["Workflows", "ImportExportXml"],
  ["Roles", "ImportExportXml"],
  ["environmentvariabledefinitions", "ImportExportXml"],
  ["customapis", "ImportExportXml"],
]);

/** A file with more is not worth mending. */
const MAX_FAULTS = 100;

/** What can hold text that looks like a tag. */
const OPAQUE = String.raw`<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)`;

const ATTRIBUTES = `(?:"[^"<]*"|'[^'<]*'|[^"'<>])*`;

/** A comment, a tag (also a broken one), or else the text up to the next tag. */
const TOKEN = String.raw`${OPAQUE}|<(?<slash>/?)(?<name>[\w.:-]+)(?:(?:[\s/]${ATTRIBUTES})?>|\s[^>]*>?)|<+[^<]*|[^<]+`;

function errorIn(xml: string, subject: string): Error | undefined {
  try {
    readXml(xml, subject, { maxCharacters: Infinity });
    return undefined;
  } catch (error) {
    return error as Error;
  }
}

/** What stays of a piece that is left out, so that whatever follows stays on its line. */
function lineBreaksOf(text: string): string {
  return text.replace(/[^\n]+/g, "");
}

/** Where the element that starts at `start` ends, as far as the tags of its name tell. */
function endOfElement(text: string, start: number, name: string): number | undefined {
  const tags = new RegExp(String.raw`${OPAQUE}|(</${name}\s*>)|(<${name})(?=[\s>])(?!${ATTRIBUTES}/>)`, "g");
  tags.lastIndex = start;
  let depth = 0;
  for (let tag = tags.exec(text); tag; tag = tags.exec(text)) {
    const [, isEnd, isStart] = tag;
    if (isStart) depth++;
    else if (isEnd && --depth === 0) return tags.lastIndex;
  }
  return undefined;
}

/** Copies a file's containers and its sound parts. */
class Salvage {
  text = "";
  /** By place, since one fault can upset several elements. */
  readonly errors = new Map<string, Error>();
  faults = 0;
  readonly #open: string[] = [];
  #isBeforeRoot = true;
  #hasEndlessPart = false;

  constructor(
    private readonly whole: string,
    private readonly subject: string,
  ) {}

  /** Takes the token, or the part that it starts, and tells where the next one is. */
  take({ 0: token, index: start, groups = {} }: RegExpExecArray): number {
    const { slash, name = "" } = groups;
    const end = start + token.length;
    const isStart = slash === "" && !token.endsWith("/>");
    const parent = CONTAINERS.get(name) ?? "";
    if (isStart && CONTAINERS.has(name) && (this.#isBeforeRoot || this.#open.includes(parent))) {
      this.closeDownTo(parent, start);
      this.#openContainer(name, token, start);
    } else if (slash && this.#open.includes(name)) {
      this.closeDownTo(name, start);
      this.text += `</${this.#open.pop()}>${lineBreaksOf(token)}`;
    } else if (this.#isBeforeRoot && token.startsWith("<?")) {
      this.text += lineBreaksOf(token);
    } else {
      const endOfPart = isStart ? endOfElement(this.whole, start, name) : end;
      if (endOfPart !== undefined) return this.#takePart(start, endOfPart);
      // What an element without an end holds passes to the container, where no reader looks for it.
      this.#note(start, this.whole.slice(start));
      this.#hasEndlessPart = true;
      this.text += lineBreaksOf(token);
    }
    return end;
  }

  /** Supplies the end tags that are missing within `name`. */
  closeDownTo(name: string, at: number): void {
    const unclosed = this.#open.length - 1 - this.#open.indexOf(name);
    const isReported = at === this.whole.length && this.#hasEndlessPart;
    if (unclosed > 0 && !isReported) this.#note(at, "<");
    for (let count = 0; count < unclosed; count++) this.text += `</${this.#open.pop()}>`;
  }

  #openContainer(name: string, tag: string, start: number): void {
    const isSound = !errorIn(`${tag}</${name}>`, this.subject);
    if (!isSound) this.#note(start, tag);
    this.text += isSound ? tag : `<${name}>${lineBreaksOf(tag)}`;
    this.#open.push(name);
    this.#isBeforeRoot = false;
  }

  #takePart(start: number, end: number): number {
    const part = this.whole.slice(start, end);
    const isSound = part.trim() === "" || !errorIn(`<part>${part}</part>`, this.subject);
    if (!isSound) this.#note(start, part);
    this.text += isSound && this.#open.length > 0 ? part : lineBreaksOf(part);
    return end;
  }

  /** Has the parser say what is wrong with a piece, which is put at its own line and column for that. */
  #note(start: number, piece: string): void {
    const before = this.whole.slice(0, start);
    const column = start - (before.lastIndexOf("\n") + 1);
    const lines = `<${this.#open.at(-1) ?? "file"}>${lineBreaksOf(before)}`;
    const lead = lines.padEnd(lines.lastIndexOf("\n") + 1 + column);
    const error = errorIn(lead + piece, this.subject);
    const place = /\(line \d+, column \d+\)$/.exec(error?.message ?? "")?.[0] ?? String(start);
    if (error && !this.errors.has(place)) this.errors.set(place, error);
    this.faults++;
  }
}

/**
 * An export has all its tables and forms in one file, and a table's file all its columns, so one slip would cost them
 * all. This is the text without the parts that are not well-formed, and an error for each that gives its line in the
 * whole file. It is undefined if the file is past mending.
 */
export function withoutBrokenParts(whole: string, subject: string): { text: string; errors: Error[] } | undefined {
  const salvage = new Salvage(whole, subject);
  const tokens = new RegExp(TOKEN, "y");
  for (let token = tokens.exec(whole); token; token = tokens.exec(whole)) {
    tokens.lastIndex = salvage.take(token);
    if (salvage.faults > MAX_FAULTS) return undefined;
  }
  salvage.closeDownTo("", whole.length);
  return salvage.text.trim() ? { text: salvage.text, errors: [...salvage.errors.values()] } : undefined;
}
