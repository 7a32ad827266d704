import { plainGuid } from "../forms/control-kinds.js";
import { libraryName } from "../package/library-name.js";
import { TYPE_NAMES, typeOfFile, WEB_RESOURCE_TYPES, type WebResourceType } from "../package/web-resource-types.js";
import { readXml, select, type XmlElement } from "../xml/read-xml.js";
import { Fields, within } from "./fields.js";
import type { WebResourcePart } from "./parts.js";
import type { FileReader, Found } from "./solution-files.js";

const FOLDER = /^WebResources\//i;
const DESCRIPTION = /\.data\.xml$/i;

/** The Developer Toolkit describes web resources in its project file, and gives their files extensions of its own. */
function inToolkitProjects(reader: FileReader): Found[] {
  const projects = reader.find("WebResources.xml") ? reader.xmlFiles(/^[^/]+\.csproj$/i) : [];
  return projects
    .flatMap((project) => within(project, "ItemGroup/Content"))
    .filter(({ element }) => new Fields(element).child("WebResourceId"));
}

function readDependencies(list: XmlElement | undefined): Pick<WebResourcePart, "dependencies" | "columns"> {
  return {
    dependencies: select(list, "Dependency/Library").flatMap(({ attributes }) =>
      attributes.name === undefined ? [] : libraryName(attributes.name),
    ),
    columns: select(list, "Dependency/Attribute").flatMap(({ attributes: { entityName, attributeName } }) =>
      entityName && attributeName ? { table: entityName.toLowerCase(), column: attributeName.toLowerCase() } : [],
    ),
  };
}

/** A broken RESX is named here, where its place is known. Forms then go without its texts. */
function readContent(reader: FileReader, stored: string, name: string, type: WebResourceType): Uint8Array | undefined {
  const content = reader.bytes(stored);
  if (!content || type !== "resx") return content;
  reader.whole(stored, (file) => {
    // An export stores it under a name that its author has never seen.
    const subject = stored.endsWith(name) ? file : `${file} (${name})`;
    if (readXml(content, subject).name !== "root") throw new Error(`${subject} is no RESX: it holds no <root>.`);
  });
  return content;
}

function readDescribed(reader: FileReader, found: Found): WebResourcePart {
  const fields = new Fields(found.element);
  const name = fields.required("Name");
  const beside = DESCRIPTION.test(found.name) ? found.name.replace(DESCRIPTION, "") : "";
  const stored = [beside, fields.text("FileName") ?? found.element.attributes.Include ?? "", `WebResources/${name}`]
    .map((candidate) => reader.find(candidate))
    .find(Boolean);
  const code = fields.number("WebResourceType");
  const type =
    TYPE_NAMES.find((known) => WEB_RESOURCE_TYPES[known] === code) ??
    typeOfFile(name) ??
    typeOfFile(stored ?? "") ??
    "js";
  const dependencyXml = fields.text("DependencyXml");
  const [list] = reader.each([found], () => (dependencyXml ? readXml(dependencyXml, "Its DependencyXml") : undefined));
  return {
    name,
    id: plainGuid(fields.text("WebResourceId")) || undefined,
    type,
    displayName: fields.text("DisplayName"),
    description: fields.text("Description"),
    language: fields.number("LanguageCode") || undefined,
    offline: fields.flag("IsAvailableForMobileOffline"),
    ...readDependencies(list),
    content: stored ? readContent(reader, stored, name, type) : undefined,
    file: reader.files.pathOf(stored ?? found.name),
  };
}

/** In an unpacked solution, a file without a description is named by its place. */
function readUndescribed(reader: FileReader, stored: string): WebResourcePart {
  const name = stored.replace(FOLDER, "");
  // It is scripts that go without an extension, or with one such as ".jscript".
  const type = typeOfFile(name) ?? "js";
  return {
    name,
    type,
    dependencies: [],
    content: readContent(reader, stored, name, type),
    file: reader.files.pathOf(stored),
  };
}

export function readWebResources(reader: FileReader, main: Found | undefined, isUnpacked: boolean): WebResourcePart[] {
  const descriptions = [
    ...within(main, "WebResources/WebResource"),
    ...inToolkitProjects(reader),
    ...reader.xmlFiles(/^WebResources\/.*\.data\.xml$/i),
  ];
  const described = reader.each(descriptions, (found) => readDescribed(reader, found));
  const taken = new Set(described.map(({ file }) => file));
  const others = reader.files.names.filter(
    (name) => isUnpacked && FOLDER.test(name) && !DESCRIPTION.test(name) && !taken.has(reader.files.pathOf(name)),
  );
  return [...others.map((name) => readUndescribed(reader, name)), ...described];
}
