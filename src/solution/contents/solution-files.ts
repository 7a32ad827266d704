import { messageOf } from "../user-error.js";
import { decodeText } from "../xml/decode-text.js";
import { readXml, type XmlElement } from "../xml/read-xml.js";
import { withoutBrokenParts } from "./broken-parts.js";
import type { Problem } from "./parts.js";

/** Real ones reach 13 million characters, and have a tag for about every 30. */
const MAX_XML_CHARACTERS = 100_000_000;
const MAX_XML_TAGS = 4_000_000;

const OF_MANY_PARTS = /^((Other\/)?customizations|Entities\/[^/]+\/Entity|Other\/Relationships\/[^/]+)\.xml$/i;

/** The files of one solution, in a zip or a folder. Names are from the solution's root, with forward slashes. */
export interface SolutionFiles {
  names: readonly string[];
  read(name: string): Uint8Array;
  /** Where the file is. */
  pathOf(name: string): string;
  /** What messages call the file. */
  subjectOf(name: string): string;
}

/** An element, with the file that it stands in. */
export interface Found {
  element: XmlElement;
  name: string;
  text: string;
}

/** As it stands in its file. */
export function sourceText({ text }: Found, { start, end }: XmlElement): string {
  return text.slice(start, end);
}

function hasTooManyTags(text: string): boolean {
  let tags = 0;
  for (let at = text.indexOf("<"); at >= 0 && tags <= MAX_XML_TAGS; at = text.indexOf("<", at + 1)) tags++;
  return tags > MAX_XML_TAGS;
}

function parse(name: string, text: string, subject: string): Found {
  return { name, text, element: readXml(text, subject, { maxCharacters: MAX_XML_CHARACTERS, offsets: true }) };
}

function lineAt({ text, element }: Found): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < element.start; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

function lineOf(error: unknown): number | undefined {
  return ((error as Error).cause as { line?: number } | undefined)?.line;
}

/** Reads a solution's files, and notes what is broken instead of stopping there. */
export class FileReader {
  readonly problems: Problem[] = [];
  readonly #names: Map<string, string>;

  constructor(readonly files: SolutionFiles) {
    this.#names = new Map(files.names.map((name) => [name.toLowerCase(), name]));
  }

  /** The name as it is stored. Solutions come from Windows, where case does not matter. */
  find(name: string): string | undefined {
    const wanted = name.replaceAll("\\", "/").replace(/^\//, "");
    return this.#names.get(wanted.toLowerCase()) ?? this.#names.get(encodeURI(wanted).toLowerCase());
  }

  bytes(name: string): Uint8Array | undefined {
    return this.whole(name, () => this.files.read(name));
  }

  text(name: string): string | undefined {
    return this.whole(name, (subject) => decodeText(this.files.read(name), subject));
  }

  xml(name: string): Found | undefined {
    return this.whole(name, (subject) => {
      const text = decodeText(this.files.read(name), subject);
      if (hasTooManyTags(text)) throw new Error(`${subject} has more than the limit of ${MAX_XML_TAGS} tags.`);
      try {
        return parse(name, text, subject);
      } catch (error) {
        // A file that is beyond a limit has no line to blame.
        const mended = OF_MANY_PARTS.test(name) && lineOf(error) !== undefined && withoutBrokenParts(text, subject);
        if (!mended) throw error;
        for (const each of mended.errors.length > 0 ? mended.errors : [error]) this.#note(name, each);
        return parse(name, mended.text, subject);
      }
    });
  }

  /** The root elements of the files whose names match. */
  xmlFiles(pattern: RegExp): Found[] {
    return this.files.names.filter((name) => pattern.test(name)).flatMap((name) => this.xml(name) ?? []);
  }

  /** Reads each element by itself, so that a broken one costs no other. */
  each<Part>(elements: Found[], read: (found: Found) => Part | Part[] | undefined): Part[] {
    return elements.flatMap((found) => {
      try {
        return read(found) ?? [];
      } catch (error) {
        const line = lineAt(found);
        const message = `${this.files.subjectOf(found.name)}, line ${line}: ${messageOf(error)}`;
        this.problems.push({ file: this.files.pathOf(found.name), line, message });
        return [];
      }
    });
  }

  /** For work on a whole file, whose errors name the file by `subject`. */
  whole<Value>(name: string, work: (subject: string) => Value): Value | undefined {
    try {
      return work(this.files.subjectOf(name));
    } catch (error) {
      this.#note(name, error);
      return undefined;
    }
  }

  #note(name: string, error: unknown): void {
    this.problems.push({ file: this.files.pathOf(name), line: lineOf(error), message: messageOf(error) });
  }
}
