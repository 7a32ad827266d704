import { isUtf8 } from "node:buffer";
import { Script } from "node:vm";
import { messageOf, readXml, select } from "../../solution/door.js";
import type { WebResourceFile } from "../config/listed-files.js";
import { isUtf16, lineAt, notUtf8, REPLACEMENT, textOf } from "../files/encoding.js";
import { readBytes, shown } from "../files/read.js";
import type { Project } from "../project.js";

const TEXT_TYPES = ["js", "css", "html", "xml", "xsl", "svg", "resx"];
const XML_TYPES = ["xml", "xsl", "svg", "resx"];
const DECLARED_CODE_PAGE = /(<\?xml[^>]*encoding\s*=|<meta[^>]*charset\s*=|^@charset)\s*["']?(?!utf)\w/i;

function encodingProblem({ file, type }: WebResourceFile, bytes: Buffer, text: string): string | undefined {
  if (isUtf8(bytes) || isUtf16(bytes) || (type !== "js" && DECLARED_CODE_PAGE.test(text))) return undefined;
  return `${shown(file)}:${lineAt(text, text.search(REPLACEMENT))}: ${notUtf8("will look garbled")}`;
}

function succeeds(action: () => unknown): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}

async function syntaxProblem(file: string, text: string): Promise<string | undefined> {
  // The platform has no type for JSON, so data often ships as a script.
  if (succeeds(() => new Script(text)) || succeeds(() => JSON.parse(text))) return undefined;
  // It may be a module for a page, or be newer than this Node.
  const { parseSync } = await import("rolldown/utils");
  const [error] = parseSync("script.js", text, { sourceType: "unambiguous", showSemanticErrors: true }).errors;
  if (!error) return undefined;
  const line = lineAt(text, error.labels.at(-1)?.start ?? 0);
  return `${shown(file)}:${line}: a syntax error will keep this script from loading: ${error.message}`;
}

function xmlProblem({ file, type }: WebResourceFile, bytes: Buffer, text: string): string | undefined {
  // Any text can ship as "xml", and drawing programs declare entities, which our reader does not expand.
  if (type !== "resx" && (!text.trimStart().startsWith("<") || text.includes("<!ENTITY"))) return undefined;
  try {
    const root = readXml(bytes, shown(file));
    if (type !== "resx") return undefined;
    if (root.name !== "root") return `${shown(file)} is no RESX file: it starts with <${root.name}>, not <root>.`;
    const keys = select(root, "data").map(({ attributes }) => attributes.name);
    if (!keys.every(Boolean)) return `${shown(file)} has a <data> without a name.`;
    const repeated = keys.find((key, index) => keys.indexOf(key) < index);
    return repeated && `${shown(file)} has the key ${repeated} twice. Remove one.`;
  } catch (error) {
    return messageOf(error);
  }
}

async function problemOf(resource: WebResourceFile): Promise<string | undefined> {
  const bytes = readBytes(resource.file);
  const text = textOf(bytes);
  const garbled = encodingProblem(resource, bytes, text);
  if (resource.type !== "js") {
    return garbled ?? (XML_TYPES.includes(resource.type) ? xmlProblem(resource, bytes, text) : undefined);
  }
  return (await syntaxProblem(resource.file, text)) ?? garbled;
}

/** Warns of listed files that a browser or the platform could not read. They still ship byte for byte. */
export async function checkFiles({ webResources, patterns }: Project): Promise<string[]> {
  const problems = await Promise.all(webResources.filter(({ type }) => TEXT_TYPES.includes(type)).map(problemOf));
  return [
    ...problems.filter((problem) => problem !== undefined),
    ...patterns.skipped.map((file) => `${shown(file)} is no type of file that Dataverse stores, so it is left out.`),
  ];
}
