// Writes a depot's FormXml with the parts that a spec is about.

export const FORM_ID = "0a1b2c3d-0000-4000-8000-0000000000f1";

const CLASSES = {
  lookup: "270BD3DB-D9AF-4782-9025-509E298DEC0A",
  subgrid: "E7A81278-8635-4d9e-8D4D-59480B391C5B",
  quickview: "5C5600E0-1D6E-4205-A272-BE80DA87FD42",
  webresource: "9FDF5F91-88B1-47f4-AD53-C11EFC01A01D",
  iframe: "FD2A7985-3187-444e-908D-6624B21F69C0",
  kbsearch: "E616A57F-20E0-4534-8662-A101B5DDF4E0",
  timeline: "06375649-C143-495e-A496-C962E5B4488E",
};

export const field = (name) => `<control id="${name}" datafieldname="${name}"/>`;

export function control(kind, id, parameters = {}, column = "") {
  const content = Object.entries(parameters).map(([name, text]) => `<${name}>${text}</${name}>`);
  return `<control id="${id}" classid="{${CLASSES[kind]}}" datafieldname="${column}">
    <parameters>${content.join("")}</parameters></control>`;
}

export const event = (attributes, functionName) =>
  `<event ${attributes}><Handlers>
    <Handler functionName="${functionName}" libraryName="fab_/depot.js" passExecutionContext="true"/></Handlers></event>`;

/** `more` is whatever follows the tabs, such as `<events>`. */
export function depotFormXml(controls, more = "", type = "main") {
  const rows = controls.map((item) => `<row><cell>${item}</cell></row>`).join("");
  return `<forms type="${type}"><systemform><formid>{${FORM_ID}}</formid><form><tabs><tab name="general"><columns><column>
    <sections><section name="summary"><rows>${rows}</rows></section></sections></column></columns></tab></tabs>${more}</form>
    <LocalizedNames><LocalizedName description="Depot" languagecode="1033"/></LocalizedNames></systemform></forms>`;
}
