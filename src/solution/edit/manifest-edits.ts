import { plainGuid } from "../forms/control-kinds.js";
import { WEB_RESOURCE_COMPONENT } from "../package/solution-xml.js";
import { UserError } from "../user-error.js";
import { children, select, type XmlElement } from "../xml/read-xml.js";
import { element } from "../xml/write-xml.js";
import { sameName } from "./registrations.js";
import type { XmlEditor } from "./xml-editor.js";

/** The sections of Customizations.xml that an export puts after the web resources. */
const LATER_SECTIONS =
  /^(CustomControls|PluginAssemblies|SolutionPluginAssemblies|SdkMessage|AppModule|EntityDataP|Languages)/;

/** A manifest names a component by one of the two. */
export interface RootComponent {
  type: number;
  name?: string;
  id?: string;
}

function manifestIn({ root, subject }: XmlEditor): XmlElement {
  const [manifest] = select(root, "SolutionManifest");
  if (!manifest) throw new UserError(`${subject} holds no <SolutionManifest>.`);
  return manifest;
}

function readComponent({ attributes }: XmlElement): RootComponent {
  return { type: Number(attributes.type), name: attributes.schemaName, id: plainGuid(attributes.id) || undefined };
}

export function rootComponents(editor: XmlEditor): RootComponent[] {
  return select(manifestIn(editor), "RootComponents/RootComponent").map(readComponent);
}

export function manifestValue(editor: XmlEditor, name: "UniqueName" | "Managed"): string | undefined {
  return select(manifestIn(editor), name)[0]?.text.trim();
}

export function setSolutionVersion(editor: XmlEditor, version: string): void {
  const [found] = select(manifestIn(editor), "Version");
  if (!found) throw new UserError(`${editor.subject} holds no <Version>.`);
  editor.setText(found, version);
}

/** Lists a web resource where the next export would, by type and then by name, unless it is listed. */
export function listWebResource(editor: XmlEditor, name: string, id: string | undefined): void {
  const type = WEB_RESOURCE_COMPONENT;
  const isIt = (listed: RootComponent): boolean => sameName(listed.name, name) || (!!id && listed.id === id);
  if (rootComponents(editor).some((listed) => listed.type === type && isIt(listed))) return;

  const manifest = manifestIn(editor);
  const component = element("RootComponent", [], { type, schemaName: name, behavior: 0 });
  const [list] = select(manifest, "RootComponents");
  if (!list) {
    return editor.insert(manifest, element("RootComponents", [component]), select(manifest, "MissingDependencies")[0]);
  }
  const next = children(list).find((child) => {
    const listed = readComponent(child);
    return listed.type > type || (listed.type === type && (listed.name ?? "").localeCompare(name, "en") > 0);
  });
  editor.insert(list, component, next);
}

/** pac packs a folder's web resources only if its Customizations.xml has the empty section that they go into. */
export function addWebResourcesSection(editor: XmlEditor): void {
  const sections = children(editor.root);
  if (sections.some(({ name }) => name === "WebResources")) return;
  const next = sections.find(({ name }) => LATER_SECTIONS.test(name));
  editor.insert(editor.root, element("WebResources"), next);
}
