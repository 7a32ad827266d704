export function attributeOf(formContext: Xrm.FormContext, column: string): Xrm.Attributes.Attribute {
  const attribute = formContext.getAttribute(column);
  if (!attribute) throw new Error(`${column} is not on the form`);
  return attribute;
}

/** A column can be in the body several times, in the header and in the process flow. */
export function controlsOf(attribute: Xrm.Attributes.Attribute): Xrm.Controls.StandardControl[] {
  return attribute.controls.get();
}

/** A quick view is listed among its lookup's controls, but shows another row. A grid's cell has no type. */
export function ownControlsOf(attribute: Xrm.Attributes.Attribute): Xrm.Controls.StandardControl[] {
  return controlsOf(attribute).filter((control) => control.getControlType?.() !== "quickform");
}

/** A quick view is bound to a lookup column too, and a code component has a type of its own. The method tells. */
export function lookupControlsOf(attribute: Xrm.Attributes.Attribute): Xrm.Controls.LookupControl[] {
  return controlsOf(attribute).filter((control): control is Xrm.Controls.LookupControl => "addPreSearch" in control);
}

/** The column behind a lookup control, given the name of either. A process flow's control may be yet to appear. */
export function lookupAttributeOf(formContext: Xrm.FormContext, name: string): Xrm.Attributes.Attribute {
  const control = formContext.getControl<Xrm.Controls.StandardControl>(name);
  const attribute = control?.getAttribute?.() ?? attributeOf(formContext, name.replace("header_process_", ""));
  if (!lookupControlsOf(attribute).length && attribute.getAttributeType() !== "lookup") {
    throw new Error(`${name} is not a lookup control on the form`);
  }
  return attribute;
}

export function labelOf(attribute: Xrm.Attributes.Attribute): string {
  return controlsOf(attribute)[0]?.getLabel() || attribute.getName();
}

export function hasRow(lookup: Xrm.Attributes.Attribute): boolean {
  return Boolean((lookup.getValue() as unknown[] | null)?.length);
}

export function isMissing(lookup: Xrm.Attributes.Attribute): boolean {
  return lookup.getRequiredLevel() === "required" && !hasRow(lookup);
}

/** The tables whose rows a lookup offers now. */
export function allowedTables(lookup: Xrm.Attributes.Attribute): string[] {
  return lookupControlsOf(lookup)[0]?.getEntityTypes() ?? [];
}
