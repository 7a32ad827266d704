import { parseXml } from "@rgrove/parse-xml";
import { blamingUser } from "../user-error.js";
import type { FileContent } from "../xml/decode-text.js";
import { children, readXml, type XmlElement } from "../xml/read-xml.js";
import { element, toXml, type XmlNode } from "../xml/write-xml.js";
import { readEncodedText } from "./encoded-text.js";

const DEFAULT_INDENT = "  ";
const DECLARES_CODE_PAGE = /^<\?xml[^>]*\sencoding\s*=\s*["'](?!utf|unicode)/i;

/** Where a line starts, for an offset that has only indentation before it on that line. */
interface LineStart {
  /** Of the line break before it. */
  offset: number;
  lineBreak: string;
  indent: string;
}

function lineStart(text: string, offset: number): LineStart | undefined {
  let start = offset;
  while (text[start - 1] === " " || text[start - 1] === "\t") start--;
  const lineBreak = ["\r\n", "\n", "\r"].find((candidate) => text.endsWith(candidate, start));
  return lineBreak ? { offset: start - lineBreak.length, lineBreak, indent: text.slice(start, offset) } : undefined;
}

function linesOf(node: XmlNode, step: string): string[] {
  if (!Array.isArray(node.content) || node.content.length === 0) return [toXml(node)];
  const startTag = toXml({ ...node, content: [] }).replace(/ \/>$/, ">");
  const inner = node.content.flatMap((child) => linesOf(child, step)).map((line) => step + line);
  return [startTag, ...inner, `</${node.name}>`];
}

/**
 * Edits XML as text, so that all it is not told to change stays byte for byte. New elements take the line ends and the
 * indentation of their neighbours. Each edit parses again: find elements from `root` afresh after one.
 */
export class XmlEditor {
  readonly subject: string;
  readonly #encode: (text: string) => Uint8Array;
  /** White space before the declaration, which a parser refuses. */
  readonly #lead: string;
  #text: string;
  #root?: XmlElement;

  constructor(content: FileContent, subject: string) {
    blamingUser(() => readXml(content, subject));
    const { text, encode } = blamingUser(() => readEncodedText(content, subject));
    this.subject = subject;
    this.#encode = encode;
    this.#text = text.trimStart();
    this.#lead = text.slice(0, text.length - this.#text.length);
  }

  get root(): XmlElement {
    return (this.#root ??= parseXml(this.#text, { includeOffsets: true }).root as XmlElement);
  }

  get text(): string {
    return this.#lead + this.#text;
  }

  get bytes(): Uint8Array {
    return this.#encode(this.text);
  }

  /** A new UTF-8 file's bytes, with this one's line ends, and with a byte-order mark if this one has one. */
  savedAlike(xml: string): Uint8Array {
    const mark = this.#encode("").length > 0 ? "\uFEFF" : "";
    return new TextEncoder().encode(mark + (this.#text.includes("\r\n") ? xml.replaceAll("\n", "\r\n") : xml));
  }

  /** Adds `node` to `parent`: before its child `next`, or else last. */
  insert(parent: XmlElement, node: XmlNode, next?: XmlElement): void {
    const offset = next?.start ?? this.#endTagOffset(parent);
    const line = offset === undefined ? undefined : lineStart(this.#text, offset);
    if (line) {
      const indent = this.#indentOf(next ?? children(parent).at(-1)) ?? line.indent + this.#step();
      this.#splice(line.offset, line.offset, this.#onLines(node, line.lineBreak + indent));
    } else if (offset !== undefined && parent.children.length > 0) {
      this.#splice(offset, offset, toXml(node));
    } else {
      const own = lineStart(this.#text, parent.start);
      const lead = own && own.lineBreak + own.indent;
      this.#fill(parent, lead ? this.#onLines(node, lead + this.#step()) + lead : toXml(node));
    }
  }

  /** Replaces what `target` holds by a text. */
  setText(target: XmlElement, text: string): void {
    if (target.text !== text) this.#fill(target, toXml(element("", text)).slice("<>".length, -"</>".length));
  }

  /** None for an element that closes itself. */
  #endTagOffset({ end }: XmlElement): number | undefined {
    return this.#text.endsWith("/>", end) ? undefined : this.#text.lastIndexOf("</", end - 1);
  }

  #fill(target: XmlElement, markup: string): void {
    const endTag = this.#endTagOffset(target);
    const source = this.#text.slice(target.start, target.end);
    if (endTag === undefined) {
      const kept = source.slice(0, -"/>".length).trimEnd();
      this.#splice(target.start + kept.length, target.end, `>${markup}</${target.name}>`);
    } else {
      // An attribute's value may hold a ">".
      const startTag = /^(?:[^"'>]|"[^"]*"|'[^']*')*>/.exec(source)![0];
      this.#splice(target.start + startTag.length, endTag, markup);
    }
  }

  #indentOf(target: XmlElement | undefined): string | undefined {
    return target && lineStart(this.#text, target.start)?.indent;
  }

  /** One level of the document's indentation. */
  #step(): string {
    const outer = this.#indentOf(this.root) ?? "";
    return this.#indentOf(children(this.root)[0])?.slice(outer.length) ?? DEFAULT_INDENT;
  }

  #onLines(node: XmlNode, lead: string): string {
    return linesOf(node, this.#step())
      .map((line) => lead + line)
      .join("");
  }

  #splice(start: number, end: number, markup: string): void {
    const written = DECLARES_CODE_PAGE.test(this.#text)
      ? markup.replace(/\P{ASCII}/gu, (character) => `&#${character.codePointAt(0)};`)
      : markup;
    this.#text = this.#text.slice(0, start) + written + this.#text.slice(end);
    this.#root = undefined;
  }
}
