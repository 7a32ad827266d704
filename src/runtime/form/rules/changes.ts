import { alongTrail, currentTrail, type Trail } from "../change-trail.js";
import { isNew, isReadOnly } from "../form-type.js";
import { identity, setValue } from "../values.js";
import {
  causeNow,
  EDIT,
  IS_NEW,
  IS_READ_ONLY,
  LOAD,
  queueReaders,
  type Cause,
  type RuledForm,
  type WatchedColumn,
} from "./ruled-form.js";

const hasChanged = ({ attribute, seen }: WatchedColumn): boolean => identity(attribute.getValue()) !== seen;
const isClean = ({ attribute }: WatchedColumn): boolean => !attribute.getIsDirty();

export const isBlank = ({ attribute }: WatchedColumn): boolean => identity(attribute.getValue()) === "null";

/** Queues the readers of a column, if it has really changed. `isBySetValue` tells a script's change from the user's. */
export function noteChange(form: RuledForm, name: string, isBySetValue?: boolean): void {
  const column = form.columns.get(name);
  if (!column || !hasChanged(column)) return;
  if (form.cause) return record(form, column, form.cause);
  if (!isBySetValue && isFromServer(form, column)) return noteLoad(form);

  const mayBeRefresh = !isNew(form.formType) && isClean(column) && !form.formContext.data.entity.getIsDirty();
  const trail = trailBefore(form, name);
  record(form, column, { ...causeNow(form, EDIT), mayBeRefresh, trail });
  // A lookup filter that empties the column makes room for a rule's value, and does not overrule it.
  if (!isBySetValue || !isBlank(column)) column.enteredAt = form.clock;
}

/** Finds what has changed without an event: the platform's own `setValue` and business rules raise none. */
export function noteAllChanges(form: RuledForm): void {
  const [before, now] = [form.formType, form.formContext.ui.getFormType()];
  form.formType = now;
  if (isNew(before) !== isNew(now)) queueReaders(form, IS_NEW, causeNow(form, LOAD));
  if (isReadOnly(before) !== isReadOnly(now)) queueReaders(form, IS_READ_ONLY, causeNow(form, LOAD));

  for (const column of form.columns.values()) {
    if (hasChanged(column)) record(form, column, causeNow(form, isClean(column) ? LOAD : EDIT));
    rememberIfStored(column);
  }
}

/** The row has been saved or read again. An edit that is gone with that must not go on to change values. */
export function noteLoad(form: RuledForm): void {
  noteAllChanges(form);
  const load = causeNow(form, LOAD);
  for (const rule of form.rules) {
    const edited = rule.cause?.kind === EDIT && form.columns.get(rule.cause.chain[0]!);
    if (edited && isClean(edited)) rule.cause = load;
  }
  for (const column of form.columns.values()) {
    if (column.change?.mayBeRefresh && !isClean(column)) writeValue(form, column, column.stored ?? null, load);
  }
}

/** Sets a value and fires OnChange. What the handlers change in turn has the same cause. */
export function writeValue(form: RuledForm, column: WatchedColumn, value: unknown, cause: Cause): void {
  rememberIfStored(column);
  form.cause = cause;
  try {
    if (!setValue(form.formContext, column.name, value)) return;
    // A cycle can lead through a handler.
    form.cause = { ...cause, chain: [...cause.chain, column.name] };
    const trail = [...(cause.trail ?? []), ...form.cause.chain];
    alongTrail(form.formContext, trail, () => column.attribute.fireOnChange());
  } finally {
    form.cause = undefined;
  }
}

/**
 * A save or refresh fires OnChange before it says that it has happened. The column is not dirty then, but neither is
 * one that the user has put back. That one holds the stored value, and has changed alone.
 */
function isFromServer(form: RuledForm, column: WatchedColumn): boolean {
  if (!isClean(column)) return false;
  if (column.stored !== undefined && identity(column.stored) !== identity(column.attribute.getValue())) return true;
  return [...form.columns.values()].some((other) => other !== column && hasChanged(other) && isClean(other));
}

function trailBefore({ formContext }: RuledForm, column: string): Trail {
  const trail = currentTrail(formContext);
  return trail[trail.length - 1] === column ? trail.slice(0, -1) : trail;
}

function record(form: RuledForm, column: WatchedColumn, cause: Cause): void {
  column.seen = identity(column.attribute.getValue());
  column.change = { ...cause, chain: [...cause.chain, column.name], time: ++form.clock };
  queueReaders(form, column.name, column.change);
}

function rememberIfStored(column: WatchedColumn): void {
  if (isClean(column)) column.stored = column.attribute.getValue();
}
