import type { FileContent } from "../xml/decode-text.js";
import { children, readXml, type XmlElement } from "../xml/read-xml.js";

const ENGLISH = "1033";

/** XAML chooses its namespace prefixes freely. */
export const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

export function notUnderstood(what: string): never {
  throw new Error(`${what} is not understood`);
}

export function readWorkflow(content: FileContent): XmlElement {
  const workflow = children(readXml(content, "Its XAML")).find((child) => typeOf(child) === "Workflow");
  return workflow ?? notUnderstood("XAML without a <Workflow>");
}

/** An `ActivityReference` stands for the class that it names. */
export function typeOf({ name, attributes }: XmlElement): string {
  return attributes.AssemblyQualifiedName?.split(",")[0]?.split(".").at(-1) ?? localName(name);
}

/** An argument or a property of an `ActivityReference`. Undefined if it is absent or null. */
export function member(activity: XmlElement, key: string): XmlElement | undefined {
  const hasKey = ({ attributes }: XmlElement): boolean =>
    Object.entries(attributes).some(([name, value]) => localName(name) === "Key" && value === key);
  const found = children(activity).flatMap(children).find(hasKey);
  return found && typeOf(found) !== "Null" ? found : undefined;
}

export function memberText(activity: XmlElement, key: string): string {
  return member(activity, key)?.text.trim() ?? "";
}

/** The activities directly within one. An element with a dot in its name is a property. */
export function activitiesOf(activity: XmlElement): XmlElement[] {
  return children(member(activity, "Activities") ?? activity).filter(({ name }) => !name.includes("."));
}

export function descendants(element: XmlElement, type: string): XmlElement[] {
  return children(element).flatMap((child) => (typeOf(child) === type ? child : descendants(child, type)));
}

/** The English one of the `StepLabel` elements within, or else the first. */
export function stepLabel(container: XmlElement | undefined): string | undefined {
  const labels = container ? descendants(container, "StepLabel").map(({ attributes }) => attributes) : [];
  return (labels.find(({ LanguageCode }) => LanguageCode === ENGLISH) ?? labels[0])?.Description;
}

export function isTrue(text: string | undefined): boolean {
  return /^\[?(true|1)\]?$/i.test(text ?? "");
}
