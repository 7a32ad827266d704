import { badRequest } from "../errors.js";
import type { Table } from "../metadata/table.js";
import type { Changes, StoredRow } from "../store/values.js";

/** For metadata that came without option sets: the default status of each state, where it is not the state plus 1. */
const STANDARD_STATUSES = new Map([
  ["lead", [1, 3, 4]],
  ["opportunity", [1, 3, 4]],
  ["incident", [1, 5, 6]],
  ["task", [2, 5, 6]],
  ["email", [1, 2, 5]],
]);

const DEFAULT_STATUS = -1;

/** Completes a write so that state and status agree. */
export function settleState(table: Table, changes: Changes, before: StoredRow | undefined): void {
  const states = table.columns.get("statecode");
  const statuses = table.columns.get("statuscode");
  if (!states || (before && !changes.has("statecode") && !changes.has("statuscode"))) return;

  const given = changes.get("statuscode") === DEFAULT_STATUS ? undefined : (changes.get("statuscode") ?? undefined);
  const option = statuses?.options?.find(({ value }) => value === given);
  const stateBefore = before?.values.get("statecode");
  const state = Number(changes.get("statecode") ?? stateBefore ?? option?.state ?? states.options?.[0]?.value ?? 0);
  changes.set("statecode", state);
  if (!statuses || (state === stateBefore && !changes.has("statuscode"))) return;

  if (given !== undefined && statuses.options && (!option || (option.state ?? state) !== state)) {
    const message = `${String(given)} is not a valid status code for state code ${state} on ${table.name}.`;
    throw badRequest(message, "0x80048408");
  }
  const defaultStatus =
    states.options?.find(({ value }) => value === state)?.defaultStatus ?? STANDARD_STATUSES.get(table.name)?.[state];
  changes.set("statuscode", given ?? defaultStatus ?? state + 1);
}
