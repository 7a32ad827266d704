import { zipSync } from "fflate";

export const FORM_ID = "0a1b2c3d-0000-4000-8000-00000000f0f0";
export const OLD_ID = "0a1b2c3d-0000-4000-8000-0000000000aa";
export const FORM_FILE = `Entities/Account/FormXml/main/{${FORM_ID}}.xml`;
export const TWIN_FILE = FORM_FILE.replace(".xml", "_managed.xml");

/** As pac saves a file on Windows. */
export const exported = (xml) => `\uFEFF<?xml version="1.0" encoding="utf-8"?>\n${xml}`.replaceAll("\n", "\r\n");

/** An account form with a name column. `more` follows its tabs, and `mark` goes on the column's cell. */
export function formFile({ more = "", mark = "", id = FORM_ID, name = "Summary" } = {}) {
  return exported(`<forms xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <systemform>
    <formid>{${id}}</formid>
    <form>
      <!-- Kim's -->
      <tabs>
        <tab name='general' id="{t}" unknown="&#233;"><columns><column><sections><section name="main" id="{s}"><rows><row>
          <cell id="{c}"${mark}><control id="name" datafieldname="name" classid="{4273EDBD-AC1D-40d3-9FB2-095C621B552D}"/></cell>
        </row></rows></section></sections></column></columns></tab>
      </tabs>${more}
    </form>
    <LocalizedNames>
      <LocalizedName description="${name}" languagecode="1033" />
    </LocalizedNames>
  </systemform>
</forms>`);
}

/** The files of a team's unpacked solution, with a form and its twin and a script, by their paths below `folder`. */
export function unpackedSolution(folder, { name = "Team", form = formFile() } = {}) {
  const files = {
    "Other/Solution.xml": exported(`<ImportExportXml version="9.2.0.0" languagecode="1033">
  <SolutionManifest>
    <UniqueName>${name}</UniqueName>
    <Version>3.1</Version>
    <Managed>2</Managed>
    <Publisher>
      <UniqueName>fabrikam</UniqueName>
      <CustomizationPrefix>fab</CustomizationPrefix>
    </Publisher>
    <RootComponents>
      <RootComponent type="1" schemaName="account" behavior="1" />
      <RootComponent type="61" schemaName="fab_/Old.js" behavior="0" />
      <RootComponent type="91" id="{${FORM_ID}}" behavior="0" />
    </RootComponents>
  </SolutionManifest>
</ImportExportXml>`),
    "Other/Customizations.xml": exported("<ImportExportXml>\n  <Entities />\n  <WebResources />\n</ImportExportXml>"),
    "Entities/Account/Entity.xml": exported("<Entity>\n  <Name>Account</Name>\n  <FormXml />\n</Entity>"),
    [FORM_FILE]: form,
    [TWIN_FILE]: form,
    "WebResources/fab_/Old.js": "var Old = Old || {};\n(function (space) { space.onSave = function () {}; })(Old);",
    "WebResources/fab_/Old.js.data.xml": exported(`<WebResource>
  <WebResourceId>{${OLD_ID}}</WebResourceId>
  <Name>fab_/Old.js</Name>
  <DisplayName>Kim's script</DisplayName>
  <WebResourceType>3</WebResourceType>
  <IsEnabledForMobileClient>1</IsEnabledForMobileClient>
  <IsAvailableForMobileOffline>0</IsAvailableForMobileOffline>
  <IsCustomizable>0</IsCustomizable>
</WebResource>`),
  };
  return Object.fromEntries(Object.entries(files).map(([path, content]) => [`${folder}/${path}`, content]));
}

/** That team's export, with these form files' forms. */
export function zipWith(...files) {
  const forms = files.map((file) => /<systemform>[^]*<\/systemform>/.exec(file)[0]).join("");
  const table = `<Entity><Name>Account</Name><FormXml><forms type="main">${forms}</forms></FormXml></Entity>`;
  return zipSync({
    "solution.xml": Buffer.from(unpackedSolution("crm")["crm/Other/Solution.xml"]),
    "customizations.xml": Buffer.from(`<ImportExportXml><Entities>${table}</Entities></ImportExportXml>`),
  });
}

/** The lines that `after` has more than `before`. It fails the spec unless all of those are still there, in order. */
export function addedLines(before, after) {
  const left = before.split(/(?<=\n)/);
  const added = after.split(/(?<=\n)/).filter((line) => line !== left[0] || !left.shift());
  expect(left.slice(0, 1)).withContext("The first line that was changed").toEqual([]);
  return added;
}

/** The text of every file of a scratch project, by path. */
export const allFiles = (project) => Object.fromEntries(project.list().map((file) => [file, project.text(file)]));
