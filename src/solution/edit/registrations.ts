import { libraryName } from "../package/library-name.js";
import { UserError } from "../user-error.js";
import { findAll, flag, select, type XmlElement } from "../xml/read-xml.js";

/** One event of a form. With `name` alone it is the form's own. */
export interface FormEvent {
  /** In lower case. */
  name: string;
  /** The column of an OnChange. */
  attribute?: string;
  /** The grid of a grid's event, and its relationship. */
  control?: string;
  relationship?: string;
  /** The tab, or the control's cell, that the event lies in. */
  owner?: { kind: "tab" | "cell"; name: string };
}

/** A handler on an event. */
export interface Registration {
  event: FormEvent;
  functionName: string;
  library: string;
  enabled: boolean;
  passExecutionContext: boolean;
  parameters: string;
  id?: string;
}

export interface LibraryEntry {
  name: string;
  id?: string;
}

/** What a form says about scripts. */
export interface Registrations {
  libraries: LibraryEntry[];
  handlers: Registration[];
}

export function formIn(root: XmlElement, subject: string): XmlElement {
  const [form, ...others] = findAll(root, "form");
  if (!form || others.length > 0) throw new UserError(`${subject} must hold one <form>.`);
  return form;
}

/** Whether a difference form gives this action to the element, or to one around it. */
export function isMarked(node: XmlElement, action: "Added" | "Removed"): boolean {
  const parent = node.parent as XmlElement | null;
  return node.attributes.solutionaction === action || (!!parent?.attributes && isMarked(parent, action));
}

export function withoutRemoved(nodes: XmlElement[]): XmlElement[] {
  return nodes.filter((node) => !isMarked(node, "Removed"));
}

export function sameName(first: string | undefined, second: string | undefined): boolean {
  return (first ?? "").toLowerCase() === (second ?? "").toLowerCase();
}

export function ownerName(owner: XmlElement): string {
  const { attributes } = owner.name === "cell" ? (select(owner, "control")[0] ?? owner) : owner;
  return attributes.name ?? attributes.id ?? "";
}

export function readEvent(event: XmlElement): FormEvent {
  const { name = "", attribute, control, relationship } = event.attributes;
  const read = { name: name.toLowerCase(), attribute, control, relationship };
  const owner = event.parent?.parent as XmlElement;
  if (owner.name !== "tab" && owner.name !== "cell") return read;
  // Old forms keep a column's OnChange in its cell, and it is the same event.
  const column = select(owner, "control")[0]?.attributes.datafieldname;
  if (read.name === "onchange" && column) return { ...read, attribute: attribute ?? column };
  return { ...read, owner: { kind: owner.name, name: ownerName(owner) } };
}

export function isSameEvent(first: FormEvent, second: FormEvent): boolean {
  const parts = ({ name, attribute, control, owner }: FormEvent): string =>
    [name, attribute, control, owner?.kind, owner?.name].join();
  return sameName(parts(first), parts(second));
}

/** The same function on the same event, whatever its settings. */
export function isSameHandler(first: Registration, second: Registration): boolean {
  const called = ({ functionName }: Registration): string => functionName.trim().replace(/^window\./, "");
  return (
    called(first) === called(second) &&
    sameName(first.library, second.library) &&
    isSameEvent(first.event, second.event)
  );
}

/** Microsoft's internal handlers are left out, and so is what a difference form removes. */
export function readRegistrations(form: XmlElement): Registrations {
  const libraries = withoutRemoved(select(form, "formLibraries/Library")).map(({ attributes }) => ({
    name: libraryName(attributes.name),
    id: attributes.libraryUniqueId,
  }));
  const handlers = findAll(form, "event").flatMap((event) =>
    withoutRemoved(select(event, "Handlers/Handler")).map((handler) => ({
      event: readEvent(event),
      functionName: handler.attributes.functionName ?? "",
      library: libraryName(handler.attributes.libraryName),
      enabled: flag(handler, "enabled", true),
      passExecutionContext: flag(handler, "passExecutionContext", false),
      parameters: handler.attributes.parameters ?? "",
      id: handler.attributes.handlerUniqueId,
    })),
  );
  return { libraries, handlers };
}

/** What `wanted` has and `present` lacks. A handler's library is wanted with it. */
export function missingFrom(present: Registrations, wanted: Registrations): Registrations {
  const named = [...wanted.libraries, ...wanted.handlers.map(({ library }) => ({ name: library }))];
  const libraries = named.filter(
    ({ name }, index) => ![...present.libraries, ...named.slice(0, index)].some((other) => sameName(name, other.name)),
  );
  // A form may call one function twice with other parameters, so each present handler answers for one that is wanted.
  const unmatched = [...present.handlers];
  const takeMatch = (handler: Registration, isExact: boolean): boolean => {
    const index = unmatched.findIndex(
      (other) => isSameHandler(handler, other) && (!isExact || handler.parameters === other.parameters),
    );
    return index >= 0 && unmatched.splice(index, 1).length > 0;
  };
  const handlers = wanted.handlers
    .filter((handler) => !takeMatch(handler, true))
    .filter((handler) => !takeMatch(handler, false));
  return { libraries, handlers };
}

/** The columns that a form holds, shown or hidden. */
export function columnsOn(form: XmlElement): string[] {
  const holders = withoutRemoved([...findAll(form, "control"), ...select(form, "hiddencontrols/data")]);
  return [...new Set(holders.flatMap(({ attributes }) => attributes.datafieldname?.toLowerCase() || []))];
}

const EVENT_LABELS = new Map([
  ["onload", "OnLoad"],
  ["onsave", "OnSave"],
  ["onchange", "OnChange"],
  ["tabstatechange", "TabStateChange"],
]);

/** Such as "Fab.onRegion on OnChange of fab_regionid". */
export function describeHandler({ event, functionName }: Registration): string {
  const target = [event.attribute, event.control, event.owner?.name].filter(Boolean).join(" in ");
  return `${functionName} on ${EVENT_LABELS.get(event.name) ?? event.name}${target && ` of ${target}`}`;
}
