import { withNearest } from "../../schema/names.js";

export type PartKind = "column" | "control" | "section" | "tab";

export interface Part {
  getName(): string;
}

/** What rules can name on a form. The open form gives it, and so does FormXml when a project is built. */
export interface FormOutline {
  readonly names: Readonly<Record<PartKind, readonly string[]>>;
  /** As `getAttributeType` gives it, but "date" for a column without a time. Undefined where it is not known. */
  typeOf(column: string): string | undefined;
}

/** What `optional` passes over. */
export class NotOnFormError extends Error {}

export function refusePart(kind: PartKind, name: string, names: readonly string[]): never {
  throw new NotOnFormError(`The form has no ${kind} ${withNearest(name, names)}`);
}

export function requirePart({ names }: FormOutline, kind: PartKind, name: string): void {
  if (!names[kind].includes(name)) refusePart(kind, name, names[kind]);
}

/** All parts of a kind, or those of one name. */
export function partsOf({ data, ui }: Xrm.FormContext, kind: PartKind, name?: string): Part[] {
  const isWanted = (part: Part): boolean => name === undefined || part.getName() === name;
  if (kind === "column") return data.entity.attributes.get(isWanted);
  // The platform lists quick views apart from the other controls.
  if (kind === "control") return [...ui.controls.get(isWanted), ...ui.quickForms.get(isWanted)];
  return kind === "tab" ? ui.tabs.get(isWanted) : ui.tabs.get().flatMap((tab) => tab.sections.get(isWanted));
}

export function namesOf(formContext: Xrm.FormContext, kind: PartKind): string[] {
  return [...new Set(partsOf(formContext, kind).map((part) => part.getName()))];
}

export function outlineOf(formContext: Xrm.FormContext): FormOutline {
  const all = (kind: PartKind): string[] => namesOf(formContext, kind);
  return {
    names: { column: all("column"), control: all("control"), section: all("section"), tab: all("tab") },
    typeOf(column) {
      const attribute = formContext.getAttribute<Xrm.Attributes.DateAttribute>(column)!;
      const type = attribute.getAttributeType();
      return type === "datetime" && isDay(attribute) ? "date" : type;
    },
  };
}

function isDay(attribute: Xrm.Attributes.DateAttribute): boolean {
  try {
    return attribute.getFormat() === "date";
  } catch {
    // A test's form may have no metadata to tell by.
    return false;
  }
}
