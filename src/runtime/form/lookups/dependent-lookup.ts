import type { Lookup } from "../../odata/lookup.js";
import { alongTrail, currentTrail, refuseEndlessTrail, type Trail } from "../change-trail.js";
import { hasRow } from "../columns.js";
import { disabledWatcherOf } from "../disabled-state.js";
import { formState } from "../form-state.js";
import { isNew, isReadOnly } from "../form-type.js";
import { identity, lookupsOf, setValue, valuesOf } from "../values.js";
import type { TierChoice } from "./choose-tier.js";
import { isEnabledBehindLock } from "./lookup-search.js";

/** A lookup that is filtered by other columns, and what its value still owes them. */
export interface DependentLookup {
  readonly formContext: Xrm.FormContext;
  readonly attribute: Xrm.Attributes.Attribute;
  /** The table that is filtered. */
  readonly table: string;
  readonly triggers: readonly Xrm.Attributes.Attribute[];
  /** The triggers' values at their last OnChange. */
  seen: string;
  /** A change of a trigger that the value has not yet followed. It outlasts a failed run, and a repeated OnLoad. */
  change?: Change;
  /** Whether the user could edit it before that change, whose handlers may have disabled it, or can since. */
  wasEditable: boolean;
  /** Its rows when it was last heard of. Any other has been set by a script since, without OnChange. */
  seenRows: Lookup[];
  /** The rows that it held after an unsaved change while the user could edit it. Disabling it excuses none of them. */
  editedRows: Lookup[];
  /** The rows with which it was disabled. An earlier handler of their own OnChange may have done that. */
  rowsWhenDisabled?: Lookup[];
}

interface Change {
  readonly trail: Trail;
  /** The rows that it held when the change's handlers had run. One that is chosen later is not taken away. */
  rows?: Lookup[];
}

/** It takes over from the column's last filter for that table, which is yet to be disposed of. */
export function addDependentLookup(
  formContext: Xrm.FormContext,
  attribute: Xrm.Attributes.Attribute,
  table: string,
  triggers: readonly Xrm.Attributes.Attribute[],
): DependentLookup {
  const all = dependentLookupsOf(formContext);
  const last = [...all].find((other) => other.table === table && other.attribute.getName() === attribute.getName());
  if (last) noteMissedChange(last);
  const lookup = { formContext, attribute, table, triggers, seen: valuesOf(triggers), change: last?.change };
  const added: DependentLookup = {
    ...lookup,
    wasEditable: Boolean(last?.wasEditable && isMidChange(formContext)) || isEditable(lookup),
    seenRows: ownRows(lookup),
    editedRows: last?.editedRows ?? [],
  };
  all.add(added);
  disabledWatcherOf(formContext).onWish = () => noteWhatIsEditable(formContext);
  return added;
}

/** Keeps `seenRows` and `editedRows` up to date. Returns a function that ends this. */
export function watchRows(lookup: DependentLookup): () => void {
  const { formContext, attribute } = lookup;
  const onChange = (): void => {
    const { seenRows, rowsWhenDisabled = [] } = lookup;
    const entered = ownRows(lookup).filter((row) => !includes(seenRows, row));
    if (entered.some((row) => includes(rowsWhenDisabled, row))) lookup.editedRows = entered;
    noteRows(lookup);
  };
  const onLoad = (): void => {
    if (!hasEdits(lookup)) lookup.editedRows = [];
  };
  attribute.addOnChange(onChange);
  formContext.data.addOnLoad(onLoad);
  return () => {
    attribute.removeOnChange(onChange);
    formContext.data.removeOnLoad(onLoad);
  };
}

export function dependentLookupsOf(formContext: Xrm.FormContext): Set<DependentLookup> {
  return formState(formContext, "lookups", () => new Set());
}

/** Only between changes: a handler can disable a whole chain before the change has reached its end. */
export function noteWhatIsEditable(formContext: Xrm.FormContext): void {
  if (isMidChange(formContext)) return;
  for (const lookup of dependentLookupsOf(formContext)) {
    if (lookup.wasEditable) lookup.rowsWhenDisabled = ownRows(lookup);
    lookup.wasEditable = isEditable(lookup);
  }
}

/** Whether a rule or a lookup of the form has yet to follow a change. */
function isMidChange(formContext: Xrm.FormContext): boolean {
  const isBehind = ({ change, seen, triggers }: DependentLookup): unknown => change || seen !== valuesOf(triggers);
  return disabledWatcherOf(formContext).isMidChange?.() || [...dependentLookupsOf(formContext)].some(isBehind);
}

/** OnChange also fires for `fireOnChange()`, which changes nothing, and for a refresh, which leaves nothing unsaved. */
export function noteChange(lookup: DependentLookup): void {
  const values = valuesOf(lookup.triggers);
  if (values === lookup.seen) return;
  lookup.seen = values;
  lookup.change = hasEdits(lookup) ? { trail: currentTrail(lookup.formContext) } : undefined;
  noteRows(lookup);
}

/**
 * Finds a change whose OnChange has not come: `setValue` raises none, and an earlier handler may be the one that saves.
 * A row that a script has set together with the trigger is not in doubt. Returns whether any other is.
 */
export function noteMissedChange(lookup: DependentLookup): boolean {
  const rows = ownRows(lookup).filter((row) => includes(lookup.seenRows, row));
  if (!rows.length || valuesOf(lookup.triggers) === lookup.seen) return false;
  noteChange(lookup);
  if (lookup.change) lookup.change.rows = rows;
  return true;
}

function noteRows(lookup: DependentLookup): void {
  lookup.seenRows = ownRows(lookup);
  lookup.wasEditable ||= isEditable(lookup);
  if (lookup.wasEditable && hasEdits(lookup)) lookup.editedRows = lookup.seenRows;
}

/** Its rows of the table that is filtered. */
export function ownRows({ attribute, table }: Pick<DependentLookup, "attribute" | "table">): Lookup[] {
  return lookupsOf(attribute).filter((row) => row.entityType === table);
}

/** The rows that a change may have left outside the filter. */
export function rowsInDoubt(lookup: DependentLookup): Lookup[] {
  const { change, wasEditable } = lookup;
  if (!change || !(wasEditable || isEditable(lookup))) return [];
  return ownRows(lookup).filter((row) => !change.rows || includes(change.rows, row));
}

/** Whether an only row may be put in. It pushes out neither a later choice, nor a row of another table, nor several. */
export function isOpenToSelection(lookup: DependentLookup): boolean {
  const { attribute, change } = lookup;
  const isDue = change || (isNewRow(lookup) && !hasRow(attribute));
  return Boolean(isDue) && isEditable(lookup) && ownRows(lookup).length === rowsInDoubt(lookup).length;
}

/** Whether it holds a row that the user has to answer for. */
export function needsCheck(lookup: DependentLookup): boolean {
  return hasEdits(lookup) && ownRows(lookup).some((row) => includes(lookup.editedRows, row) || isEditable(lookup));
}

/** Brings the value in line with a tier. */
export function follow(lookup: DependentLookup, choice: TierChoice): void {
  const { formContext, attribute, change } = lookup;
  const column = attribute.getName();
  const rows = rowsAfter(lookup, choice);
  lookup.change = undefined;
  alongTrail(formContext, [...(change?.trail ?? []), column], () => {
    setValue(formContext, column, rows, { fireOnChange: true });
  });
}

/** Throws if following the tier would only be one more turn of a cycle. The value then stays in doubt. */
export function refuseCycle(lookup: DependentLookup, choice: TierChoice): void {
  const { attribute, change } = lookup;
  if (!change || identity(rowsAfter(lookup, choice)) === identity(attribute.getValue())) return;
  refuseEndlessTrail(change.trail, attribute.getName());
}

/** What it is to hold under a tier. Another filter may have removed its own rows meanwhile. */
function rowsAfter(lookup: DependentLookup, { outside, onlyRow }: TierChoice): Lookup[] {
  const { attribute, table } = lookup;
  const kept = lookupsOf(attribute).filter((row) => !includes(outside, row));
  const selects = onlyRow && isOpenToSelection(lookup) && kept.length < 2 && (kept[0]?.entityType ?? table) === table;
  return selects ? [onlyRow] : kept;
}

export function isEditable(lookup: Pick<DependentLookup, "formContext" | "attribute">): boolean {
  const { formContext, attribute } = lookup;
  return !isReadOnly(formContext.ui.getFormType()) && isEnabledBehindLock(formContext, attribute);
}

function hasEdits(lookup: DependentLookup): boolean {
  return isNewRow(lookup) || [lookup.attribute, ...lookup.triggers].some((column) => column.getIsDirty());
}

function isNewRow({ formContext }: DependentLookup): boolean {
  return isNew(formContext.ui.getFormType());
}

function includes(rows: readonly Lookup[], { id, entityType }: Lookup): boolean {
  return rows.some((row) => row.id === id && row.entityType === entityType);
}
