import type { Lookup } from "../../odata/lookup.js";
import { isObject } from "../../odata/objects.js";
import { snapshot } from "../../odata/snapshot.js";
import { CALL_OPTIONS, checkOptions, PRECONDITION } from "../check-options.js";
import type { Scope } from "../metadata/resolver.js";
import { PLACEHOLDER } from "../row-path.js";
import type { LinkOperation, Operation, RowId, RowReference } from "../untyped-client.js";

/** Collects the writes of a transaction. Nothing is sent until the function that was given it returns. */
export interface ChangeSet {
  /** The result stands for the new row in later writes of this change set, and nowhere else. */
  create(table: string, data: object): Lookup;
  update(table: string, id: RowId, data: object, options?: { etag?: string }): void;
  upsert(table: string, id: RowId, data: object, options?: { etag?: string }): void;
  delete(table: string, id: RowId, options?: { etag?: string }): void;
  associate(row: RowReference, collection: string, related: RowReference): void;
  disassociate(row: RowReference, collection: string, related: RowReference): void;
}

/** What a single write takes, and a write in a batch cannot have for itself. */
const NOT_IN_A_BATCH = ["select", ...CALL_OPTIONS];

export function isLink(operation: Operation): operation is LinkOperation {
  return operation.type === "associate" || operation.type === "disassociate";
}

/** Any other key is the caller's own, and comes back with the outcome. */
export function checkOperation(operation: object): void {
  for (const key in operation) {
    if (operation[key as keyof object] === undefined) continue;
    if (NOT_IN_A_BATCH.includes(key)) throw new Error(`A write in a batch takes no "${key}" of its own`);
    if (PRECONDITION.test(key) && (key !== "etag" || isLink(operation as Operation))) {
      throw new Error(`"${key}" would be ignored. An update, upsert or delete takes "etag"`);
    }
  }
}

/** What follows `$1` in the ids of one transaction's new rows, and tells them from those of any other. */
export function newMark(): string {
  return PLACEHOLDER + Math.random().toString(36).slice(2);
}

/** The writes that `build` makes, each as it was when it was made. */
export async function collect(build: (changes: ChangeSet) => unknown, mark: string): Promise<Operation[]> {
  const operations: Operation[] = [];
  let isOpen = true;
  const add = (operation: Operation, options?: { etag?: string }): number => {
    if (!isOpen) throw new Error("The transaction's function has returned, so this write is not in it. Await it there");
    if (options === undefined || options === null) return operations.push(snapshot(operation));
    checkOperation(options);
    checkOptions(options, ["etag"]);
    return operations.push(snapshot({ ...operation, etag: options.etag }));
  };
  const link =
    (type: "associate" | "disassociate") =>
    (row: RowReference, collection: string, related: RowReference, options?: object): number =>
      add({ type, table: row.entityType, id: row.id, collection, related }, options);
  try {
    const result = await build({
      create: (table, data, options?: object) => ({
        entityType: table,
        id: `$${add({ type: "create", table, data }, options)}${mark}`,
      }),
      update: (table, id, data, options) => add({ type: "update", table, id, data }, options),
      upsert: (table, id, data, options) => add({ type: "upsert", table, id, data }, options),
      delete: (table, id, options) => add({ type: "delete", table, id }, options),
      associate: link("associate"),
      disassociate: link("disassociate"),
    });
    await checkResult(result);
  } finally {
    isOpen = false;
  }
  return operations;
}

/** `rows.map(async …)` has writes still to come. Writes that the function returns or yields would never be sent. */
async function checkResult(result: unknown): Promise<void> {
  const items: unknown[] = Array.isArray(result) ? result : [result];
  for (const item of items) {
    const isOperation = isObject(item) && "type" in item && "table" in item;
    const { then, next } = (item ?? {}) as { then?: unknown; next?: unknown };
    if (then) await item;
    if (isOperation || typeof next === "function") {
      throw new Error("A transaction's function makes its writes on the change set. Give a list of writes as it is");
    }
  }
}

/** For the write at `position()`: an id is a reference if it is a `$1`, bare or with this transaction's mark. */
export function referencesIn(operations: Operation[], mark: string, position: () => number): Scope["reference"] {
  return (id, table) => {
    const reference = id.replace(mark, "");
    const index = /^\$[1-9]\d*$/.test(reference) ? Number(reference.slice(1)) - 1 : Infinity;
    const earlier = index < position() ? operations[index] : undefined;
    if (!earlier) return undefined;
    if (!("data" in earlier)) throw new Error(`${reference} is a ${earlier.type}, which gives no row`);
    if (table && table !== earlier.table) throw new Error(`${reference} is a row of ${earlier.table}, not of ${table}`);
    return reference;
  };
}
