import { attributeOf, ownControlsOf } from "./columns.js";
import { SCRIPT, wishDisabled } from "./disabled-state.js";
import type { FormColumn } from "./typed-form.js";

/** Disables or enables all of a column's controls. While a filter has locked them, it takes effect on release. */
export function setDisabled<Context extends Xrm.FormContext, Name extends FormColumn<Context>>(
  formContext: Context,
  column: Name,
  disabled: boolean,
): void;
export function setDisabled(formContext: Xrm.FormContext, column: string, disabled: boolean): void {
  for (const control of ownControlsOf(attributeOf(formContext, column))) {
    wishDisabled(formContext, control, SCRIPT, Boolean(disabled), column);
  }
}

export function setVisible<Context extends Xrm.FormContext, Name extends FormColumn<Context>>(
  formContext: Context,
  column: Name,
  visible: boolean,
): void;
export function setVisible(formContext: Xrm.FormContext, column: string, visible: boolean): void {
  for (const control of ownControlsOf(attributeOf(formContext, column))) control.setVisible(visible);
}

export function setRequired<Context extends Xrm.FormContext, Name extends FormColumn<Context>>(
  formContext: Context,
  column: Name,
  required: boolean | "recommended",
): void;
export function setRequired(formContext: Xrm.FormContext, column: string, required: boolean | "recommended"): void {
  const level = required === "recommended" ? required : required ? "required" : "none";
  attributeOf(formContext, column).setRequiredLevel(level);
}
