import type { Lookup } from "../../odata/lookup.js";
import type { TierChoice } from "./choose-tier.js";
import { stateOf } from "../column-state.js";
import { hasRow, lookupControlsOf } from "../columns.js";
import { identity, lookupsOf, setValue } from "../values.js";

/** The value of a lookup that is filtered by other columns, and when it may be changed. */
export interface DependentLookup {
  readonly attribute: Xrm.Attributes.Attribute;
  /** The table that is filtered. */
  readonly table: string;
  /** Its rows of that table. */
  rows(): Lookup[];
  /** Whether the user can change it, a filter's own lock aside. */
  isEditable(): boolean;
  /** Whether it or a trigger is unsaved. A refresh or a save can fire OnChange too, but leaves nothing dirty. */
  hasEdits(): boolean;
  /** Whether it holds a row that the user has to answer for. */
  needsCheck(): boolean;
  isBlankOnNewRow(): boolean;
  /** Gives a function that brings the value in line with a tier, unless the form has moved on by then. */
  prepareToFollow(): (choice: TierChoice) => void;
}

const CREATE_FORM = 1;
const UPDATE_FORM = 2;

export function dependentLookup(
  formContext: Xrm.FormContext,
  attribute: Xrm.Attributes.Attribute,
  table: string,
  triggers: readonly Xrm.Attributes.Attribute[],
): DependentLookup {
  const columns = [attribute, ...triggers];
  const isOwn = (row: Lookup): boolean => row.entityType === table;
  const rows = (): Lookup[] => lookupsOf(attribute).filter(isOwn);
  const isNewRow = (): boolean => formContext.ui.getFormType() === CREATE_FORM;
  const hasEdits = (): boolean => isNewRow() || columns.some((column) => column.getIsDirty());
  const isEditable = (): boolean =>
    (isNewRow() || formContext.ui.getFormType() === UPDATE_FORM) &&
    (stateOf(attribute).locked.size > 0 || lookupControlsOf(attribute).some((control) => !control.getDisabled()));
  const values = (): string => columns.map((column) => identity(column.getValue())).join();

  function prepareToFollow(): (choice: TierChoice) => void {
    const before = values();
    return ({ outside, onlyRow }) => {
      // A script may have set or locked a column meanwhile, and a form that has closed reads as empty.
      if (values() !== before || !isEditable()) return;
      const kept = lookupsOf(attribute).filter((row) => !outside.some(({ id }) => id === row.id));
      // The only row does not push out one of another table, or the other members of a party list.
      const selects = onlyRow && kept.length < 2 && kept.every(isOwn);
      setValue(formContext, attribute.getName(), selects ? onlyRow : kept, { fireOnChange: true });
    };
  }

  return {
    attribute,
    table,
    rows,
    isEditable,
    hasEdits,
    needsCheck: () => rows().length > 0 && hasEdits() && isEditable(),
    isBlankOnNewRow: () => isNewRow() && !hasRow(attribute),
    prepareToFollow,
  };
}
