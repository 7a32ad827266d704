export const DEPOT_FORM_ID = "00000000-0000-4000-8000-0000000000f1";
export const HARBOUR = "00000000-0000-4000-8000-0000000000d1";
export const NORTH = "00000000-0000-4000-8000-0000000000a1";
export const LIBRARY = "fab_/depot.js";

const cell = (name, attributes = "") =>
  `<row><cell><control id="${name}" datafieldname="${name}" ${attributes}/></cell></row>`;
const FRAME = `<row><cell><control id="WebResource_map" classid="{9FDF5F91-88B1-47f4-AD53-C11EFC01A01D}">
  <parameters><Url>fab_/map.html</Url></parameters></control></cell></row>`;

/** `event` is "onload", "onsave" or "onchange <column>". */
export function handler(event, functionName, { library = LIBRARY, passesContext = true } = {}) {
  const [name, column] = event.split(" ");
  return `<event name="${name}" ${column ? `attribute="${column}"` : ""}><Handlers>
    <Handler functionName="${functionName}" libraryName="${library}" enabled="true" passExecutionContext="${passesContext}"/>
    </Handlers></event>`;
}

export function depotForm({
  events = [handler("onload", "onLoad")],
  libraries = [LIBRARY],
  name = "Depot",
  id = DEPOT_FORM_ID,
  moreRows = "",
} = {}) {
  const rows = ["fab_name", "fab_regionid", "fab_kind", "fab_opened"].map((column) => cell(column)).join("");
  return `<forms type="main"><systemform><formid>{${id}}</formid><form>
    <tabs><tab name="general"><columns><column><sections><section name="summary">
    <rows>${rows}${cell("fab_code", 'disabled="true"')}${FRAME}${moreRows}</rows></section></sections></column></columns></tab></tabs>
    <formLibraries>${libraries.map((library) => `<Library name="${library}"/>`).join("")}</formLibraries>
    <events>${events.join("")}</events></form>
    <LocalizedNames><LocalizedName description="${name}" languagecode="1033"/></LocalizedNames></systemform></forms>`;
}

/** Writes a project whose one form runs `script`. `resources` are further web resources, by name. */
export function writeDepots(scratch, script, { form = {}, config = {}, resources = {}, files = {} } = {}) {
  const contents = Object.entries({ [LIBRARY]: script, ...resources });
  const fileOf = (name) => name.replace("fab_", "web");
  const texts = Object.keys(resources).filter((name) => name.endsWith(".resx"));
  scratch.configure(
    {
      forms: [{ table: "fab_depot", file: "depot.xml" }],
      webResources: contents.map(([name]) => ({
        name,
        file: fileOf(name),
        dependencies: name === LIBRARY ? texts : [],
      })),
      rows: "rows.json",
      ...config,
    },
    {
      "depot.xml": depotForm(form),
      "metadata/fab_region.json": {},
      "metadata/fab_depot.json": {
        columns: {
          fab_regionid: { type: "lookup", target: "fab_region" },
          fab_kind: { type: "choice", options: { 1: "Port", 2: "Rail" } },
          fab_opened: "date",
          fab_code: "text",
        },
      },
      "rows.json": {
        fab_region: [{ fab_regionid: NORTH, fab_name: "North" }],
        fab_depot: [{ fab_depotid: HARBOUR, fab_name: "Harbour", fab_opened: "2020-05-06" }],
      },
      ...Object.fromEntries(contents.map(([name, content]) => [fileOf(name), content])),
      ...files,
    },
  );
}
