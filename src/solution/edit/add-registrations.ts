import { idOf } from "../package/ids.js";
import { UserError } from "../user-error.js";
import { children, findAll, select, type XmlElement } from "../xml/read-xml.js";
import { element, toXml, type XmlNode } from "../xml/write-xml.js";
import {
  describeHandler,
  type FormEvent,
  formIn,
  isMarked,
  isSameEvent,
  type LibraryEntry,
  missingFrom,
  ownerName,
  readEvent,
  readRegistrations,
  type Registration,
  type Registrations,
  sameName,
  withoutRemoved,
} from "./registrations.js";
import type { XmlEditor } from "./xml-editor.js";

/** Of a form's libraries, and of an event's handlers. */
const MAX_ENTRIES = 50;

/** The form that is being edited. */
interface Target {
  editor: XmlEditor;
  /** Only a difference form has one: what it inherits. */
  base?: Registrations;
}

function hasMarks(node: XmlElement): boolean {
  return "solutionaction" in node.attributes || children(node).some(hasMarks);
}

/** Whether a solution's `<form>` holds only its differences from one in another solution. They can be none. */
export function isDifferenceForm(form: XmlElement): boolean {
  return hasMarks(form) || children(form).length === 0;
}

/** The same of a file. A bare `<form />` is from no solution, and is merely empty. */
export function isDifference({ root, subject }: XmlEditor): boolean {
  const form = formIn(root, subject);
  return form === root ? hasMarks(form) : isDifferenceForm(form);
}

/** Derived, so that a form and its managed twin get the same ids, on every machine. */
function uniqueId(editor: XmlEditor, wanted: string | undefined, seed: string): string {
  const isFree = (id: string): boolean => !editor.text.toLowerCase().includes(id.replace(/[{}]/g, "").toLowerCase());
  if (wanted && isFree(wanted)) return wanted;
  const formId = findAll(editor.root, "formid")[0]?.text ?? "";
  const derived = `{${idOf(`${formId} ${seed}`)}}`;
  return isFree(derived) ? derived : uniqueId(editor, undefined, derived);
}

/** A difference form gives each handler its turn, among those of its base too. */
function nextOrdinal(events: XmlElement[], inherited: number): number {
  const handlers = events.flatMap((event) => select(event, "Handlers/Handler"));
  const ordinals = handlers.map(({ attributes }) => Number(attributes.ordinalvalue)).filter(Number.isInteger);
  return Math.max(inherited + withoutRemoved(handlers).length, ...ordinals.map((ordinal) => ordinal + 1));
}

/** In a difference form the outermost new element is marked, unless it lies in one that is new already. */
function insertNew({ editor, base }: Target, parent: XmlElement, node: XmlNode, next?: XmlElement): XmlNode {
  if (isMarked(parent, "Removed")) {
    throw new UserError(`${editor.subject} marks its <${parent.name}> as removed. Make this change in the designer.`);
  }
  const needsMark = base && !isMarked(parent, "Added");
  const marked = needsMark ? { ...node, attributes: { ...node.attributes, solutionaction: "Added" } } : node;
  editor.insert(parent, marked, next);
  return marked;
}

function checkRoom(editor: XmlEditor, list: XmlElement | undefined, entries: string): void {
  if (withoutRemoved(children(list)).length < MAX_ENTRIES) return;
  throw new UserError(`${editor.subject} has ${MAX_ENTRIES} ${entries}, which is the platform's limit. Remove one.`);
}

function addLibrary(target: Target, { name, id }: LibraryEntry): XmlNode {
  const { editor } = target;
  const form = formIn(editor.root, editor.subject);
  const [list] = select(form, "formLibraries");
  checkRoom(editor, list, "libraries");
  const library = element("Library", [], { name, libraryUniqueId: uniqueId(editor, id, name) });
  if (list) return insertNew(target, list, library);
  return insertNew(target, form, element("formLibraries", [library]), select(form, "events")[0]);
}

function findOwner(editor: XmlEditor, registration: Registration): XmlElement {
  const form = formIn(editor.root, editor.subject);
  const { owner } = registration.event;
  if (!owner) return form;
  const found = withoutRemoved(findAll(form, owner.kind)).find((node) => sameName(ownerName(node), owner.name));
  if (found) return found;
  const noun = owner.kind === "tab" ? "tab" : "control";
  throw new UserError(`${editor.subject} has no ${noun} "${owner.name}" for ${describeHandler(registration)}.`);
}

/** As the designer writes it: `active` is false there beside handlers that run. */
function eventXml({ name, attribute, relationship, control }: FormEvent, handlers: XmlNode): XmlNode {
  const targets = Object.entries({ attribute, relationship, control }).filter(([, value]) => value);
  const attributes = { name, application: "false", active: "false", ...Object.fromEntries(targets) };
  return element("event", [handlers], attributes);
}

function handlerXml(editor: XmlEditor, registration: Registration, ordinalvalue?: number): XmlNode {
  const { functionName, library, enabled, parameters, passExecutionContext, id } = registration;
  return element("Handler", [], {
    functionName,
    libraryName: library,
    handlerUniqueId: uniqueId(editor, id, `${library} ${describeHandler(registration)}`),
    enabled: String(enabled),
    parameters,
    passExecutionContext: String(passExecutionContext),
    ...(ordinalvalue !== undefined && { ordinalvalue }),
  });
}

function addHandler(target: Target, registration: Registration): XmlNode {
  const { editor, base } = target;
  const owner = findOwner(editor, registration);
  const matching = withoutRemoved(select(owner, "events/event")).filter((event) =>
    isSameEvent(readEvent(event), registration.event),
  );
  const inherited = base?.handlers.filter(({ event }) => isSameEvent(event, registration.event));
  const handler = handlerXml(editor, registration, inherited && nextOrdinal(matching, inherited.length));

  const list = matching.flatMap((event) => select(event, "Handlers")).at(-1);
  checkRoom(editor, list, `handlers of ${registration.event.name}`);
  if (list) return insertNew(target, list, handler);

  const handlers = element("Handlers", [handler]);
  if (matching[0]) return insertNew(target, matching[0], handlers);

  const event = eventXml(registration.event, handlers);
  const [events] = select(owner, "events");
  return events ? insertNew(target, events, event) : insertNew(target, owner, element("events", [event]));
}

export interface Added extends Registrations {
  /** The new markup, an element a line. */
  lines: string[];
}

/** Such as "fab_/a.js, Fab.onLoad on OnLoad". */
export function describeAdded({ libraries, handlers }: Registrations): string {
  return [...libraries.map(({ name }) => name), ...handlers.map(describeHandler)].join(", ");
}

/**
 * Adds what the form lacks of `wanted`, after what it has. Nothing that is there changes. Give `base` for a difference
 * form, and only for one: it is what the form inherits, and has the new elements marked.
 */
export function addRegistrations(editor: XmlEditor, wanted: Registrations, base?: Registrations): Added {
  const { libraries, handlers } = readRegistrations(formIn(editor.root, editor.subject));
  const present = {
    libraries: [...libraries, ...(base?.libraries ?? [])],
    handlers: [...handlers, ...(base?.handlers ?? [])],
  };
  const missing = missingFrom(present, wanted);
  const nodes = [
    ...missing.libraries.map((library) => addLibrary({ editor, base }, library)),
    ...missing.handlers.map((handler) => addHandler({ editor, base }, handler)),
  ];
  return { ...missing, lines: nodes.flatMap((node) => toXml(node, "").split("\n")) };
}
