import { readRibbonXml } from "../ribbons/ribbon-xml.js";
import { children, findAll } from "../xml/read-xml.js";
import { readEnvironmentVariables, type VariableRead } from "./environment-variable-files.js";
import { type Languages, within } from "./fields.js";
import { FORM_TYPES, type FormLayer, readFormLayer } from "./form-layer.js";
import type { Origin, Problem, ProcessPart, RibbonPart, SolutionSource, WebResourcePart } from "./parts.js";
import { readActionName, readProcess } from "./process-files.js";
import { readRelationship, type RelationshipPart } from "./relationship-xml.js";
import { FileReader, type Found, type SolutionFiles, sourceText } from "./solution-files.js";
import {
  type ChoicePart,
  logicalName,
  readChoice,
  readColumn,
  readTable,
  schemaNameOf,
  type TablePart,
} from "./table-xml.js";
import { readView, type ViewRead } from "./view-xml.js";
import { readWebResources } from "./web-resource-files.js";

/** What one solution holds. */
export interface SolutionParts {
  source: SolutionSource;
  tables: TablePart[];
  relationships: RelationshipPart[];
  choices: ChoicePart[];
  forms: FormLayer[];
  ribbons: RibbonPart[];
  views: (ViewRead & Origin)[];
  webResources: WebResourcePart[];
  processes: ProcessPart[];
  environmentVariables: VariableRead[];
  roles: string[];
  customApis: string[];
  problems: Problem[];
}

const FORM_FILE = /^Entities\/[^/]+\/FormXml\/(main|quickCreate|quick)\/[^/]+\.xml$/i;
const MANAGED_TWIN = /_managed\.xml$/i;

/** The outermost elements of that name in each of the files. */
function allIn(files: Found[], name: string): Found[] {
  return files.flatMap((file) => findAll(file.element, name).map((element) => ({ ...file, element })));
}

/** The parts in the files that match. `path` is the list that holds such parts in an export, and their name. */
function partsIn(reader: FileReader, pattern: RegExp, path: string): Found[] {
  const [list, name = ""] = path.split("/");
  return reader.each(reader.xmlFiles(pattern), (file) => {
    const parts = allIn([file], name);
    if (parts.length === 0 && file.element.name !== list) throw new Error(`It holds no <${name}>.`);
    return parts;
  });
}

/** In a zip a part lies within its `<Entity>`, and in a folder under `Entities/<table>`. */
function tableOf({ element, name }: Found): string {
  let entity = element;
  while (entity.name !== "Entity" && entity.parent && "name" in entity.parent) entity = entity.parent;
  return logicalName(entity.name === "Entity" ? schemaNameOf(entity) : (name.split("/")[1] ?? ""));
}

function readForm(reader: FileReader, found: Found, languages: Languages): FormLayer | undefined {
  const { element, name } = found;
  const wrapper = element.parent && "attributes" in element.parent ? element.parent.attributes.type : undefined;
  const type = FORM_TYPES.get((FORM_FILE.exec(name)?.[1] ?? wrapper ?? "").toLowerCase());
  // A solution can name a form without holding any of it.
  if (!type || (element.attributes.unmodified && findAll(element, "form").length === 0)) return undefined;
  const layer = readFormLayer(element, sourceText(found, element), languages);
  const id = layer.id ?? /[\da-f]{8}-[\da-f-]{27}/i.exec(name)?.[0].toLowerCase();
  return { ...layer, id, table: tableOf(found), type, file: reader.files.pathOf(name) };
}

/** A form may be there twice, as `{id}.xml` and `{id}_managed.xml`. Either can be the one that is only a difference. */
function withoutTwins(layers: FormLayer[]): FormLayer[] {
  const rank = ({ isDifference, file }: FormLayer): number =>
    2 * Number(isDifference) + Number(MANAGED_TWIN.test(file));
  const worstFirst = layers.toSorted((first, second) => rank(second) - rank(first));
  return [...new Map(worstFirst.map((layer) => [layer.id ?? layer, layer])).values()];
}

function readForms(reader: FileReader, entities: Found[], languages: Languages): FormLayer[] {
  const inline = entities.flatMap((entity) => within(entity, "FormXml/forms/systemform"));
  const files = reader.xmlFiles(FORM_FILE).map((file) => allIn([file], "systemform")[0] ?? file);
  return withoutTwins(reader.each([...inline, ...files], (found) => readForm(reader, found, languages)));
}

function readRibbons(reader: FileReader, main: Found | undefined, entities: Found[]): RibbonPart[] {
  const read = (found: Found, table: string): RibbonPart | undefined => {
    const xml = sourceText(found, found.element);
    const { buttons, commands, enableRules } = readRibbonXml(xml, "The ribbon");
    const isEmpty = buttons.length + commands.length + enableRules.length === 0;
    return isEmpty ? undefined : { table, xml, file: reader.files.pathOf(found.name) };
  };
  const ofTables = [
    ...entities.flatMap((entity) => within(entity, "RibbonDiffXml")),
    ...reader.xmlFiles(/^Entities\/[^/]+\/RibbonDiff\.xml$/i),
  ];
  const ofApplication = [...within(main, "RibbonDiffXml"), ...reader.xmlFiles(/^Other\/RibbonCustomizations?\.xml$/i)];
  const hasContent = ({ element }: Found): boolean => children(element).length > 0;
  return [
    ...reader.each(ofTables.filter(hasContent), (found) => read(found, tableOf(found))),
    ...reader.each(ofApplication.filter(hasContent), (found) => read(found, "")),
  ];
}

function readTables(reader: FileReader, entities: Found[]): TablePart[] {
  return reader.each(entities, (entity) => ({
    ...readTable(entity.element),
    columns: reader.each(within(entity, "EntityInfo/entity/attributes/attribute"), ({ element }) =>
      readColumn(element),
    ),
  }));
}

function readViews(reader: FileReader, entities: Found[], languages: Languages): SolutionParts["views"] {
  const inline = entities.flatMap((entity) => allIn(within(entity, "SavedQueries"), "savedquery"));
  const files = partsIn(reader, /^Entities\/[^/]+\/SavedQueries\/[^/]+\.xml$/i, "savedqueries/savedquery");
  return reader.each([...inline, ...files], (found) => ({
    ...readView(found, tableOf(found), languages),
    file: reader.files.pathOf(found.name),
  }));
}

/** Reads an exported or an unpacked solution. The names of its forms, views and processes are in `languages`. */
export function readSolution(files: SolutionFiles, source: SolutionSource, languages: Languages): SolutionParts {
  const reader = new FileReader(files);
  const [main] = reader.xmlFiles(/^(Other\/)?customizations\.xml$/i);
  // An export has every part in one file, and unpacking moves most of them to files of their own.
  const parts = (path: string, pattern: RegExp): Found[] => [...within(main, path), ...partsIn(reader, pattern, path)];
  const withSource = <Part extends Origin>(list: Part[]): Part[] => list.map((part) => ({ ...part, source }));

  const entities = parts("Entities/Entity", /^Entities\/[^/]+\/Entity\.xml$/i);
  const relationships = parts("EntityRelationships/EntityRelationship", /^Other\/Relationships(\/[^/]+)?\.xml$/i);
  const workflows = parts("Workflows/Workflow", /^Workflows\/[^/]+\.data\.xml$/i);
  const variables = within(main, "environmentvariabledefinitions/environmentvariabledefinition");
  const customApis = parts("customapis/customapi", /^customapis\/[^/]+\/customapi\.xml$/i);
  return {
    source,
    tables: readTables(reader, entities),
    relationships: reader.each(relationships, ({ element }) => readRelationship(element)),
    choices: reader.each(parts("optionsets/optionset", /^OptionSets\/[^/]+\.xml$/i), ({ element }) =>
      readChoice(element),
    ),
    forms: withSource(readForms(reader, entities, languages)),
    ribbons: withSource(readRibbons(reader, main, entities)),
    views: withSource(readViews(reader, entities, languages)),
    webResources: withSource(readWebResources(reader, main, !!reader.find("Other/Solution.xml"))),
    processes: withSource(reader.each(workflows, (found) => readProcess(reader, found, languages))),
    environmentVariables: withSource(readEnvironmentVariables(reader, variables, languages)),
    roles: parts("Roles/Role", /^Roles\/[^/]+\.xml$/i).flatMap(({ element }) => element.attributes.name ?? []),
    customApis: [
      ...customApis.flatMap(({ element }) => element.attributes.uniquename ?? []),
      ...reader.each(workflows, (found) => readActionName(found, source.publisher.prefix)),
    ],
    problems: reader.problems,
  };
}
