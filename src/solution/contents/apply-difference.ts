import { plainGuid } from "../forms/control-kinds.js";
import type { XmlNode } from "../xml/write-xml.js";

/** A cell's `ordinalvalue` is this times its place in its row, from 1, plus its place among its section's cells. */
const ORDINAL_BASE = 10_000;

/** What tells an element from its siblings, where that is not its `id`. */
const IDENTIFYING: Record<string, string[]> = {
  label: ["languagecode"],
  Library: ["name"],
  event: ["name", "attribute", "control"],
  Handler: ["libraryName", "functionName"],
  controlDescription: ["forControl"],
  customControl: ["id", "name", "formFactor"],
  // Each of these is the only one of its name, whatever its id.
  control: [],
  header: [],
  footer: [],
};

/** Elements whose id is theirs throughout a form, so that a difference can move them. */
const MOVABLE = new Set(["section", "cell"]);

export function childrenOf({ content }: XmlNode): XmlNode[] {
  return Array.isArray(content) ? content : [];
}

function valueOf({ attributes }: XmlNode, name: string): string {
  return plainGuid(String(attributes[name] ?? ""));
}

/** A later export has the handler under another id if someone added it in the designer. It is still one handler. */
function repeats(handler: XmlNode, change: XmlNode): boolean {
  const isEqual = (name: string): boolean => (handler.attributes[name] ?? "") === (change.attributes[name] ?? "");
  return change.attributes.solutionaction !== "Removed" && ["libraryName", "functionName", "parameters"].every(isEqual);
}

function isSame(first: XmlNode, second: XmlNode): boolean {
  if (first.name !== second.name) return false;
  const ownId = first.name === "Handler" ? "handlerUniqueId" : "id";
  const [id, otherId] = [valueOf(first, ownId), valueOf(second, ownId)];
  if (first.name === "Handler" && id && otherId) return id === otherId || repeats(first, second);
  const names = IDENTIFYING[first.name] ?? (id && otherId ? ["id"] : ["name"]);
  return names.every((name) => valueOf(first, name) === valueOf(second, name));
}

/** A copy without what is removed, and without the marks of a difference. */
export function withoutMarks(node: XmlNode): XmlNode {
  const { solutionaction, ...attributes } = node.attributes;
  const kept = childrenOf(node).filter((child) => child.attributes.solutionaction !== "Removed");
  return { name: node.name, attributes, content: Array.isArray(node.content) ? kept.map(withoutMarks) : node.content };
}

function removeWithin(parent: XmlNode, isUnwanted: (node: XmlNode) => boolean): XmlNode | undefined {
  const siblings = childrenOf(parent);
  const index = siblings.findIndex(isUnwanted);
  if (index >= 0) return siblings.splice(index, 1)[0];
  for (const sibling of siblings) {
    const removed = removeWithin(sibling, isUnwanted);
    if (removed) return removed;
  }
  return undefined;
}

function ordinalOf({ attributes }: XmlNode): number | undefined {
  return attributes.ordinalvalue === undefined ? undefined : Number(attributes.ordinalvalue);
}

/** Rows have no identity, so a cell is placed by its number among all the cells of `rows`. */
function insertCell(rows: XmlNode, cell: XmlNode, ordinal: number | undefined): void {
  const all = childrenOf(rows);
  const places = all.flatMap((row) => childrenOf(row).map((_, index) => ({ row, index })));
  const before = places.slice(0, ordinal === undefined ? undefined : ordinal % ORDINAL_BASE).at(-1);
  if (before && (ordinal ?? 0) >= 2 * ORDINAL_BASE) childrenOf(before.row).splice(before.index + 1, 0, cell);
  else all.splice(before ? all.indexOf(before.row) + 1 : 0, 0, { name: "row", attributes: {}, content: [cell] });
}

function insert(parent: XmlNode, node: XmlNode, ordinal: number | undefined): void {
  if (!Array.isArray(parent.content)) parent.content = [];
  if (node.name === "cell") insertCell(parent, node, ordinal);
  else parent.content.splice(ordinal ?? parent.content.length, 0, node);
}

/** The children of `parent`, where those of `rows` are the cells. */
function membersOf(parent: XmlNode): XmlNode[] {
  return parent.name === "rows" ? childrenOf(parent).flatMap(childrenOf) : childrenOf(parent);
}

/** A cell without an action of its own has its row's. */
function changesIn(difference: XmlNode): XmlNode[] {
  if (difference.name !== "rows") return childrenOf(difference);
  return childrenOf(difference).flatMap((row) =>
    childrenOf(row).map((cell) => ({ ...cell, attributes: { ...row.attributes, ...cell.attributes } })),
  );
}

function findMatch(parent: XmlNode, change: XmlNode, position: number): XmlNode | undefined {
  const members = membersOf(parent);
  if (change.name !== "column") return members.find((member) => isSame(member, change));
  // A tab's columns have no ids, and a difference numbers them.
  const { id = position, solutionaction } = change.attributes;
  return solutionaction === "Added" ? undefined : members[Number(id)];
}

function applyChange(form: XmlNode, parent: XmlNode, change: XmlNode, position: number): void {
  const action = change.attributes.solutionaction;
  const match = findMatch(parent, change, position);
  if (action === "Removed") {
    removeWithin(parent, (node) => node === match);
  } else if (match) {
    update(form, match, change);
  } else {
    const isMovable = MOVABLE.has(change.name) && valueOf(change, "id") !== "";
    const moved = isMovable ? removeWithin(form, (node) => isSame(node, change)) : undefined;
    if (moved) update(form, moved, change);
    insert(parent, moved ?? withoutMarks(change), ordinalOf(change));
  }
}

function update(form: XmlNode, node: XmlNode, difference: XmlNode): void {
  const { solutionaction, ...attributes } = difference.attributes;
  // An element without an action only shows the way to one that has one.
  if (solutionaction) Object.assign(node.attributes, attributes);
  if (!Array.isArray(difference.content)) node.content = difference.content;
  changesIn(difference).forEach((change, position) => applyChange(form, node, change, position));
}

/** Changes the `<form>` `base` by what a managed solution's copy of it adds, modifies and removes. */
export function applyDifference(base: XmlNode, difference: XmlNode): void {
  update(base, base, difference);
}
