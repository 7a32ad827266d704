import type { ControlDefinition } from "./form-definition.js";

const NAME_PARTS = { firstname: "First Name", middlename: "Middle Name", lastname: "Last Name" };
const ADDRESS_PARTS = {
  line1: "Street 1",
  line2: "Street 2",
  line3: "Street 3",
  city: "City",
  stateorprovince: "State/Province",
  postalcode: "ZIP/Postal Code",
  country: "Country/Region",
};
const ADDRESS = /^(address[1-3]_|billto_|shipto_)composite$/;

/** The controls that the platform adds for a name or an address, although the form does not list them. */
export function compositeParts(control: ControlDefinition): ControlDefinition[] {
  const prefix = ADDRESS.exec(control.column ?? "")?.[1];
  const parts = prefix ? ADDRESS_PARTS : control.column === "fullname" ? NAME_PARTS : {};
  return Object.entries<string>(parts).map(([part, label]) => {
    const column = (prefix ?? "") + part;
    return {
      name: `${control.name}_compositionLinkControl_${column}`,
      kind: "text",
      column,
      place: control.place,
      label,
      showLabel: true,
      // It is hidden with its composite, and so shows again with it.
      visible: true,
      disabled: control.disabled,
      partOf: control.name,
      parameters: new Map(),
    };
  });
}
