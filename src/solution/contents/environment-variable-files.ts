import JSON5 from "json5";
import { decodeText } from "../xml/decode-text.js";
import { findAll } from "../xml/read-xml.js";
import { Fields, inLanguage, type Languages } from "./fields.js";
import type { EnvironmentVariablePart } from "./parts.js";
import type { FileReader, Found } from "./solution-files.js";

/** One solution may define a variable, and another give its value. */
export type VariableRead = Partial<EnvironmentVariablePart> & Pick<EnvironmentVariablePart, "schemaName" | "file">;

const VALUES_FILE = /^environmentvariabledefinitions\/([^/]+)\/environmentvariablevalues\.json$/i;

interface ValuesFile {
  environmentvariablevalues?: { environmentvariablevalue?: { value?: unknown } | { value?: unknown }[] };
}

function readDefinition(reader: FileReader, { element, name }: Found, languages: Languages): VariableRead {
  const fields = new Fields(element);
  const schemaName = element.attributes.schemaname ?? fields.required("schemaname");
  const label = inLanguage(fields.translations("displayname"), languages)?.Label;
  return {
    schemaName,
    displayName: label ?? fields.child("displayname")?.attributes.default,
    type: fields.number("type"),
    defaultValue: fields.text("defaultvalue"),
    value: new Fields(findAll(element, "environmentvariablevalue")[0]).text("value"),
    file: reader.files.pathOf(name),
  };
}

/** People edit this file, and `JSON.parse` neither takes their comments nor says on which line a mistake is. */
function parseValues(text: string, subject: string): ValuesFile | null {
  try {
    return JSON5.parse<ValuesFile | null>(text);
  } catch (error) {
    const { lineNumber: line } = error as { lineNumber: number };
    throw new Error(`${subject} is not valid JSON (line ${line}).`, { cause: Object.assign(error as Error, { line }) });
  }
}

function readValue(reader: FileReader, name: string): VariableRead[] {
  const schemaName = VALUES_FILE.exec(name)?.[1];
  if (!schemaName) return [];
  const content = reader.whole(name, (subject) => parseValues(decodeText(reader.files.read(name), subject), subject));
  const value = [content?.environmentvariablevalues?.environmentvariablevalue].flat()[0]?.value ?? undefined;
  const text = typeof value === "string" ? value : JSON.stringify(value);
  return value === undefined ? [] : [{ schemaName, value: text, file: reader.files.pathOf(name) }];
}

export function readEnvironmentVariables(reader: FileReader, inline: Found[], languages: Languages): VariableRead[] {
  const files = reader.xmlFiles(/^environmentvariabledefinitions\/[^/]+\/environmentvariabledefinition\.xml$/i);
  return [
    ...reader.each([...inline, ...files], (found) => readDefinition(reader, found, languages)),
    ...reader.files.names.flatMap((name) => readValue(reader, name)),
  ];
}
