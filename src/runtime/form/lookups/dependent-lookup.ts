import type { Lookup } from "../../odata/lookup.js";
import { hasRow } from "../columns.js";
import { disabledWatcherOf } from "../disabled-state.js";
import { formState } from "../form-state.js";
import { identity, lookupsOf, setValue } from "../values.js";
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
}

interface Change {
  /** The rows that it held when the change's handlers had run. One that is chosen later is not taken away. */
  rows?: Lookup[];
}

const CREATE_FORM = 1;
const UPDATE_FORM = 2;

/** It takes over from the column's last filter for that table, which is yet to be disposed of. */
export function addDependentLookup(
  formContext: Xrm.FormContext,
  attribute: Xrm.Attributes.Attribute,
  table: string,
  triggers: readonly Xrm.Attributes.Attribute[],
): DependentLookup {
  const all = dependentLookupsOf(formContext);
  const last = [...all].find((other) => other.table === table && other.attribute.getName() === attribute.getName());
  const lookup = { formContext, attribute, table, triggers, seen: valuesOf(triggers), change: last?.change };
  const added = { ...lookup, wasEditable: Boolean(last?.change && last.wasEditable) || isEditable(lookup) };
  all.add(added);
  disabledWatcherOf(formContext).onWish = () => noteWhatIsEditable(formContext);
  return added;
}

export function dependentLookupsOf(formContext: Xrm.FormContext): Set<DependentLookup> {
  return formState(formContext, "lookups", () => new Set());
}

/** Only between changes: a handler can disable a whole chain before the change has reached its end. */
export function noteWhatIsEditable(formContext: Xrm.FormContext): void {
  const all = [...dependentLookupsOf(formContext)];
  if (all.some(({ change, seen, triggers }) => change || seen !== valuesOf(triggers))) return;
  for (const lookup of all) lookup.wasEditable = isEditable(lookup);
}

/** OnChange also fires for `fireOnChange()`, which changes nothing, and for a refresh, which leaves nothing unsaved. */
export function noteChange(lookup: DependentLookup): void {
  const values = valuesOf(lookup.triggers);
  if (values === lookup.seen) return;
  lookup.seen = values;
  lookup.change = hasEdits(lookup) ? {} : undefined;
  lookup.wasEditable ||= isEditable(lookup);
}

/** Its rows of the table that is filtered. */
export function ownRows({ attribute, table }: DependentLookup): Lookup[] {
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
  return ownRows(lookup).length > 0 && hasEdits(lookup) && isEditable(lookup);
}

/** Brings the value in line with a tier. Another filter may have removed its own rows meanwhile. */
export function follow(lookup: DependentLookup, { outside, onlyRow }: TierChoice): void {
  const { formContext, attribute, table } = lookup;
  const kept = lookupsOf(attribute).filter((row) => !includes(outside, row));
  const selects = onlyRow && isOpenToSelection(lookup) && kept.length < 2 && (kept[0]?.entityType ?? table) === table;
  lookup.change = undefined;
  setValue(formContext, attribute.getName(), selects ? onlyRow : kept, { fireOnChange: true });
}

export function isEditable(lookup: Pick<DependentLookup, "formContext" | "attribute">): boolean {
  const { formContext, attribute } = lookup;
  return (
    [CREATE_FORM, UPDATE_FORM].includes(formContext.ui.getFormType()) && isEnabledBehindLock(formContext, attribute)
  );
}

/** The same text for as long as the columns hold the same. */
export function valuesOf(columns: readonly Xrm.Attributes.Attribute[]): string {
  return columns.map((column) => identity(column.getValue())).join();
}

function hasEdits(lookup: DependentLookup): boolean {
  return isNewRow(lookup) || [lookup.attribute, ...lookup.triggers].some((column) => column.getIsDirty());
}

function isNewRow({ formContext }: DependentLookup): boolean {
  return formContext.ui.getFormType() === CREATE_FORM;
}

function includes(rows: readonly Lookup[], { id, entityType }: Lookup): boolean {
  return rows.some((row) => row.id === id && row.entityType === entityType);
}
