import { plainGuid } from "../forms/control-kinds.js";
import { TYPE_NAMES, typeOfFile, WEB_RESOURCE_TYPES } from "../package/web-resource-types.js";
import { readXml, select } from "../xml/read-xml.js";
import { Fields, within } from "./fields.js";
import type { WebResourcePart } from "./parts.js";
import type { FileReader, Found } from "./solution-files.js";

const FOLDER = /^WebResources\//i;
const DESCRIPTION = /\.data\.xml$/i;

function readDependencies(xml: string | undefined): string[] {
  const libraries = xml ? select(readXml(xml, "Its DependencyXml"), "Dependency/Library") : [];
  return libraries.flatMap(({ attributes }) => attributes.name?.replace(/^\$webresource:/i, "") ?? []);
}

function readDescribed(reader: FileReader, found: Found): WebResourcePart {
  const fields = new Fields(found.element);
  const name = fields.required("Name");
  const beside = DESCRIPTION.test(found.name) ? found.name.replace(DESCRIPTION, "") : "";
  const stored = [beside, fields.text("FileName") ?? "", `WebResources/${name}`]
    .map((candidate) => reader.find(candidate))
    .find(Boolean);
  const code = fields.number("WebResourceType");
  return {
    name,
    id: plainGuid(fields.text("WebResourceId")) || undefined,
    type: TYPE_NAMES.find((type) => WEB_RESOURCE_TYPES[type] === code) ?? typeOfFile(name) ?? "js",
    displayName: fields.text("DisplayName"),
    description: fields.text("Description"),
    language: fields.number("LanguageCode") || undefined,
    offline: fields.flag("IsAvailableForMobileOffline"),
    dependencies: reader.each([found], () => readDependencies(fields.text("DependencyXml"))),
    content: stored ? reader.bytes(stored) : undefined,
    file: reader.files.pathOf(stored ?? found.name),
  };
}

/** In an unpacked solution, a file without a description is named by its place. */
function readUndescribed(reader: FileReader, stored: string): WebResourcePart {
  const name = stored.replace(FOLDER, "");
  // It is scripts that go without an extension, or with one such as ".jscript".
  const type = typeOfFile(name) ?? "js";
  return { name, type, dependencies: [], content: reader.bytes(stored), file: reader.files.pathOf(stored) };
}

export function readWebResources(reader: FileReader, main: Found | undefined, isUnpacked: boolean): WebResourcePart[] {
  const descriptions = [
    ...within(main, "WebResources/WebResource"),
    ...reader.xmlFiles(/^WebResources\/.*\.data\.xml$/i),
  ];
  const described = reader.each(descriptions, (found) => readDescribed(reader, found));
  const taken = new Set(described.map(({ file }) => file));
  const others = reader.files.names.filter(
    (name) => isUnpacked && FOLDER.test(name) && !DESCRIPTION.test(name) && !taken.has(reader.files.pathOf(name)),
  );
  return [...others.map((name) => readUndescribed(reader, name)), ...described];
}
