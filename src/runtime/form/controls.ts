import { stateOf } from "./column-state.js";
import { attributeOf, controlsOf, lookupControlsOf } from "./columns.js";
import type { FormColumn } from "./typed-form.js";

/** Disables or enables all of a column's controls. While a filter has locked them, it takes effect on release. */
export function setDisabled<Context extends Xrm.FormContext, Name extends FormColumn<Context>>(
  formContext: Context,
  column: Name,
  disabled: boolean,
): void;
export function setDisabled(formContext: Xrm.FormContext, column: string, disabled: boolean): void {
  const attribute = attributeOf(formContext, column);
  const { pending, locked } = stateOf(attribute);
  const underLock = pending.size ? lookupControlsOf(attribute) : [];
  for (const control of underLock) {
    if (disabled) locked.delete(control.getName());
    else locked.set(control.getName(), control);
  }
  const names = underLock.map((control) => control.getName());
  for (const control of ownControls(attribute)) control.setDisabled(disabled || names.includes(control.getName()));
}

export function setVisible<Context extends Xrm.FormContext, Name extends FormColumn<Context>>(
  formContext: Context,
  column: Name,
  visible: boolean,
): void;
export function setVisible(formContext: Xrm.FormContext, column: string, visible: boolean): void {
  for (const control of ownControls(attributeOf(formContext, column))) control.setVisible(visible);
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

/** A quick view is listed among its lookup's controls, but shows another row. */
function ownControls(attribute: Xrm.Attributes.Attribute): Xrm.Controls.StandardControl[] {
  return controlsOf(attribute).filter((control) => control.getControlType() !== "quickform");
}
