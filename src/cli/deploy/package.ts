import { unzipSync } from "fflate";
import {
  isDifferenceForm,
  messageOf,
  plainGuid,
  readRegistrations,
  readXml,
  type Registrations,
  select,
  UserError,
  WEB_RESOURCE_COMPONENT,
  type XmlElement,
} from "../../solution/door.js";

/** A solution zip, with what is needed to import it or to keep it. */
export interface Package {
  zip: Uint8Array;
  /** The unique name. */
  name: string;
  /** Such as "Depots 1.2.0 (managed)". */
  title: string;
  managed: boolean;
  webResources: string[];
  /** Of the web resources, by name in lower case. */
  ids: Map<string, string>;
  /** The logical names of the tables that it holds, whole or in part. */
  tables: string[];
  /** Its forms and dashboards by id. One that it holds whole has what it says about scripts. */
  forms: Map<string, Registrations | undefined>;
}

const DASHBOARDS = ["Dashboards/Dashboard", "InteractionCentricDashboards/InteractionCentricDashboard"];

function readEntry(zip: Uint8Array, entry: string): XmlElement | undefined {
  const file = unzipSync(zip, { filter: ({ name }) => name === entry })[entry];
  return file && readXml(file, entry);
}

function textOf(parent: XmlElement, name: string): string {
  return select(parent, name)[0]?.text.trim() ?? "";
}

function readForms(root: XmlElement | undefined): Package["forms"] {
  const forms: Package["forms"] = new Map();
  for (const entry of select(root, "Entities/Entity/FormXml/forms/systemform")) {
    const [form] = select(entry, "form");
    const isWhole = form && !isDifferenceForm(form);
    forms.set(plainGuid(textOf(entry, "formid")), isWhole ? readRegistrations(form) : undefined);
  }
  for (const entry of DASHBOARDS.flatMap((path) => select(root, path))) {
    forms.set(plainGuid(textOf(entry, "FormId")), undefined);
  }
  return forms;
}

function readCustomizations(zip: Uint8Array): Pick<Package, "ids" | "tables" | "forms"> {
  const root = readEntry(zip, "customizations.xml");
  const nameOf = (part: XmlElement): string => textOf(part, "Name").toLowerCase();
  const resources = select(root, "WebResources/WebResource");
  return {
    ids: new Map(resources.map((resource) => [nameOf(resource), plainGuid(textOf(resource, "WebResourceId"))])),
    tables: select(root, "Entities/Entity").map(nameOf),
    forms: readForms(root),
  };
}

export function readPackage(zip: Uint8Array, source: string, remedy = 'Make one with "formwright pack".'): Package {
  try {
    const [manifest] = select(readEntry(zip, "solution.xml"), "SolutionManifest");
    if (!manifest) throw new Error("it has no solution.xml with a manifest at its root");
    const name = textOf(manifest, "UniqueName");
    const managed = textOf(manifest, "Managed") === "1";
    const webResources = select(manifest, "RootComponents/RootComponent")
      .filter(({ attributes }) => Number(attributes.type) === WEB_RESOURCE_COMPONENT)
      .flatMap(({ attributes }) => attributes.schemaName ?? []);
    const title = `${name} ${textOf(manifest, "Version")} (${managed ? "managed" : "unmanaged"})`;
    return { zip, name, title, managed, webResources, ...readCustomizations(zip) };
  } catch (error) {
    throw new UserError(`${source} is no solution zip (${messageOf(error)}). ${remedy}`);
  }
}
