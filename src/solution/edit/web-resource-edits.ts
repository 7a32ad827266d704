import { webResourceXml } from "../package/customizations-xml.js";
import { checkedLength, dependencyXml } from "../package/dependency-xml.js";
import type { WebResource } from "../package/solution.js";
import { children, findAll, select, type XmlElement } from "../xml/read-xml.js";
import { copyOf, element, type XmlNode } from "../xml/write-xml.js";
import { sameName } from "./registrations.js";
import { XmlEditor } from "./xml-editor.js";

/** The stored list with the dependencies that it lacks. A maker's entries stay, such as those of RESX files. */
function mergedDependencies(stored: string | undefined, resource: WebResource, subject: string): string | undefined {
  if (!stored?.trim() || resource.dependencies.length === 0) return dependencyXml(resource);
  const editor = new XmlEditor(stored, `The dependency list in ${subject}`);
  const isListed = (name: string): boolean =>
    findAll(editor.root, "Library").some(({ attributes }) => sameName(attributes.name, name));
  const findList = (): XmlElement | undefined =>
    select(editor.root, "Dependency").find(({ attributes }) => attributes.componentType === "WebResource");

  const lacking = dependencyXml({ ...resource, dependencies: resource.dependencies.filter((name) => !isListed(name)) });
  if (!lacking) return undefined;
  if (!findList()) editor.insert(editor.root, element("Dependency", [], { componentType: "WebResource" }));
  for (const library of findAll(new XmlEditor(lacking, subject).root, "Library")) {
    editor.insert(findList()!, copyOf(library));
  }
  return checkedLength(editor.text, resource.name);
}

/** The names of a description's elements, in the order that the schema wants. */
function elementOrder(resource: WebResource): string[] {
  const full = webResourceXml({ ...resource, description: "-", language: 1, dependencies: ["-"] });
  return (full.content as XmlNode[]).map(({ name }) => name);
}

/** Brings a `.data.xml` up to what the project says of the web resource. What the project leaves open stays. */
export function updateDescription(editor: XmlEditor, resource: WebResource): void {
  const offline = resource.offline === undefined ? undefined : Number(resource.offline);
  const stated = {
    DisplayName: resource.displayName,
    Description: resource.description,
    LanguageCode: resource.language,
    IsEnabledForMobileClient: offline,
    IsAvailableForMobileOffline: offline,
    DependencyXml: mergedDependencies(select(editor.root, "DependencyXml")[0]?.text, resource, editor.subject),
  };
  const order = elementOrder(resource);
  for (const [name, value] of Object.entries(stated)) {
    if (value === undefined || value === "") continue;
    const [present] = select(editor.root, name);
    const next = children(editor.root).find((child) => order.indexOf(child.name) > order.indexOf(name));
    if (present) editor.setText(present, String(value));
    else editor.insert(editor.root, element(name, value), next);
  }
}
