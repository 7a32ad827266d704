import { mkdirSync, renameSync } from "node:fs";
import { readFormXml } from "../../../src/solution/forms/form-xml.js";
import { loadProject } from "../../../src/project/project.js";
import { readProjectForms } from "../../../src/project/register/own-registrations.js";
import { useScratchProject } from "../../support/scratch-project.js";
import {
  addedLines,
  allFiles,
  FORM_FILE,
  FORM_ID,
  formFile,
  TWIN_FILE,
  unpackedSolution,
  zipWith,
} from "../../support/unpacked-solution.js";

const SCRIPT = { file: "a.js", name: "fab_/a.js" };
const SOURCE = "var Fab = { onLoad() {}, onSave() {}, onName() {}, limit: 3 };";
const LOAD = "register account --on-load Fab.onLoad";
const OTHER_HANDLER = `
      <formLibraries>
        <Library name="new_b.js" libraryUniqueId="{1}" />
      </formLibraries>
      <events>
        <event name="onload" application="true" active="true">
          <InternalHandlers>
            <Handler functionName="Inner" libraryName="i.js" handlerUniqueId="{2}" />
          </InternalHandlers>
          <Handlers>
            <Handler functionName="B" libraryName="new_b.js" handlerUniqueId="{3}" ordinalvalue="4" />
          </Handlers>
        </event>
      </events>`;
const ADDED = ' solutionaction="Added"';

const withoutIds = (lines) => lines.map((line) => line.replace(/\{[\da-f-]{36}\}/, "ID"));
const tags = (lines) => lines.map((line) => line.match(/(?<=<)\/?\w+|ordinalvalue="\d+"|Added/g).join(" "));

describe("formwright register", () => {
  const project = useScratchProject();
  const handlers = (file = "form.xml") =>
    readFormXml(project.bytes(file)).handlers.map(
      ({ event, functionName, library }) => `${event} ${functionName} ${library}`,
    );

  function start(form = formFile(), config = {}, files = {}) {
    const forms = [{ table: "account", file: "form.xml" }];
    project.configure({ webResources: [SCRIPT], forms, ...config }, { "a.js": SOURCE, "form.xml": form, ...files });
  }

  async function linesAddedTo(form, line = LOAD) {
    start(form);
    await project.succeeds(line);
    return addedLines(form, project.text("form.xml"));
  }

  async function refuses(line, message) {
    const before = allFiles(project);
    expect(await project.fails(line)).toContain(message);
    expect(allFiles(project)).toEqual(before);
  }

  it("adds a handler and its library, as lines like their neighbours", async () => {
    expect(
      withoutIds(await linesAddedTo(formFile()))
        .join("")
        .split("\r\n"),
    ).toEqual([
      "      <formLibraries>",
      '        <Library name="fab_/a.js" libraryUniqueId="ID" />',
      "      </formLibraries>",
      "      <events>",
      '        <event name="onload" application="false" active="false">',
      "          <Handlers>",
      '            <Handler functionName="Fab.onLoad" libraryName="fab_/a.js" handlerUniqueId="ID" enabled="true" parameters="" passExecutionContext="true" />',
      "          </Handlers>",
      "        </event>",
      "      </events>",
      "",
    ]);
  });

  it("uses the lists and the event that are there, and comes last in them", async () => {
    expect(tags(await linesAddedTo(formFile({ more: OTHER_HANDLER })))).toEqual(["Library", "Handler"]);
    expect(handlers().slice(-2)).toEqual(["onload B new_b.js", "onload Fab.onLoad fab_/a.js"]);
  });

  it("takes several events at once, and changes nothing the second time", async () => {
    start();
    const line = [
      ...LOAD.split(" "),
      "--on-save",
      "Fab.onSave",
      "--on-change",
      "Name=Fab.onName",
      "--parameters",
      '"<&>", 2',
    ];
    await project.succeeds(line);
    const first = project.text("form.xml");
    expect(handlers()).toEqual([
      "onload Fab.onLoad fab_/a.js",
      "onsave Fab.onSave fab_/a.js",
      "onchange Fab.onName fab_/a.js",
    ]);
    expect(readFormXml(first).handlers[2].parameters).toBe('"<&>", 2');
    expect(first).toContain('attribute="name"');
    expect(await project.succeeds(line)).toMatch(/^Nothing to add/);
    expect(project.text("form.xml")).toBe(first);
  });

  it("leaves a disabled handler as it is, and says so", async () => {
    start();
    await project.succeeds(LOAD);
    project.write({ "form.xml": project.text("form.xml").replace('enabled="true"', 'enabled="false"') });
    expect((await project.run(LOAD)).errors).toContain("Fab.onLoad on OnLoad is disabled");
    expect(handlers().length).toBe(1);
  });

  it("only shows the lines with --dry-run", async () => {
    start();
    expect(await project.succeeds(`${LOAD} --dry-run`)).toMatch(/^Would add to form.xml[^]*\n\+ +<Handler /);
    expect(project.text("form.xml")).toBe(formFile());
  });

  it("keeps a file in UTF-16, and one on a single line", async () => {
    const form = '\uFEFF<form><tabs><tab name="é"/></tabs><events/></form>';
    start(Buffer.from(form, "utf16le"));
    await project.succeeds(LOAD);
    expect(project.bytes("form.xml").toString("utf16le")).toMatch(
      /^\uFEFF<form><tabs><tab name="é"\/><\/tabs><formLibraries>.*<\/event><\/events><\/form>$/,
    );
  });

  describe("in a difference form", () => {
    it("marks a new entry of a list, and gives a handler the next turn", async () => {
      const added = await linesAddedTo(formFile({ mark: ADDED, more: OTHER_HANDLER }));
      expect(tags(added)).toEqual(["Library Added", 'Handler ordinalvalue="5" Added']);
    });

    it("marks only the outermost new element, however many handlers follow", async () => {
      const added = await linesAddedTo(formFile({ mark: ADDED }), `${LOAD} --on-load Fab.onName --on-save Fab.onSave`);
      expect(tags(added).filter((tag) => tag.includes(" "))).toEqual([
        "formLibraries Added",
        "events Added",
        ...[0, 1, 0].map((turn) => `Handler ordinalvalue="${turn}"`),
      ]);
    });

    it("marks them in one that has no differences yet", async () => {
      start(`<forms><systemform><formid>{${FORM_ID}}</formid><form /></systemform></forms>`);
      await project.succeeds(LOAD);
      expect(project.text("form.xml").match(/\w+(?= solutionaction="Added")/g)).toEqual(["formLibraries", "events"]);
    });
  });

  describe("finds the library", () => {
    it("among the exports of the project's scripts", async () => {
      start(
        formFile(),
        { scripts: [{ entry: "b.js", name: "fab_/b.js", global: "B.Account" }] },
        { "b.js": "export function go() {}" },
      );
      await refuses("register account --on-load B.Account.Go --no-type-check", 'Did you mean "B.Account.go"?');
      await project.succeeds("register account --on-load B.Account.go --no-type-check");
      expect(handlers()).toEqual(["onload B.Account.go fab_/b.js"]);
    });

    it("by --library, when two define the function", async () => {
      start(formFile(), { webResources: [SCRIPT, { ...SCRIPT, name: "fab_/copy.js" }] });
      await refuses(LOAD, "Fab.onLoad is in fab_/a.js and fab_/copy.js. Choose one with --library.");
      await project.succeeds(`${LOAD} --library fab_/COPY.js`);
      expect(handlers()).toEqual(["onload Fab.onLoad fab_/copy.js"]);
    });
  });

  for (const [line, message] of [
    ["account", "Name a handler"],
    ["account --on-load Fab.limit", "Fab.limit is not a function of any script"],
    ["account --on-load Fab.onLoad --on-save Fab.gone", "Fab.gone is not a function"],
    ["account --on-load Fab.onLoad()", "is no function's name"],
    ["account --on-change Fab.onName", "Give a column and a function"],
    ["account --on-change nmae=Fab.onName", "nmae is not on the account form"],
    ["account --on-load Fab.onLoad --parameters alert(1)", "not a list of literals"],
    ["account --on-load Fab.onLoad --form Other", `It has "Summary" (${FORM_ID})`],
    ["acount --on-load Fab.onLoad", 'Did you mean "account"?'],
  ]) {
    it(`changes nothing on "${line}"`, async () => {
      start();
      await refuses(`register ${line}`, message);
    });
  }

  it("stops at the platform's limit of libraries", async () => {
    const libraries = Array.from({ length: 50 }, (_, index) => `<Library name="new_${index}" />`).join("");
    start(formFile({ more: `<formLibraries>${libraries}</formLibraries>` }));
    await refuses(LOAD, "has 50 libraries");
  });

  it("asks which of several forms, and takes a name or an id", async () => {
    const id = FORM_ID.replace("f0f0", "f0f1");
    const forms = ["form.xml", "other.xml"].map((file) => ({ table: "account", file }));
    start(formFile(), { forms }, { "other.xml": formFile({ id, name: "Other" }) });
    await refuses(LOAD, "Choose a form of account with --form");
    await project.succeeds(`${LOAD} --form other`);
    await project.succeeds(`register account --on-save Fab.onSave --form {${id.toUpperCase()}}`);
    expect([handlers().length, handlers("other.xml").length]).toEqual([0, 2]);
  });

  it("passes over a form that is deactivated", async () => {
    const forms = ["other.xml", "form.xml"].map((file) => ({ table: "account", file }));
    const other = formFile({ id: FORM_ID.replace("f0f0", "f0f1") });
    start(
      formFile(),
      { forms },
      { "other.xml": other.replace("<form>", "<FormActivationState>0</FormActivationState><form>") },
    );
    await project.succeeds(LOAD);
    expect([handlers().length, handlers("other.xml").length]).toEqual([1, 0]);
  });

  describe("in a source", () => {
    const startWith = (files, sources = ["crm"]) => start("", { forms: [], sources }, files);

    it("edits the form and its managed twin alike, and finds a function of the solution's own script", async () => {
      startWith(unpackedSolution("crm"));
      await project.succeeds(`${LOAD} --on-save Old.onSave`);
      expect(handlers(`crm/${FORM_FILE}`)).toEqual(["onload Fab.onLoad fab_/a.js", "onsave Old.onSave fab_/Old.js"]);
      expect(project.text(`crm/${TWIN_FILE}`)).toBe(project.text(`crm/${FORM_FILE}`));
    });

    it("finds a twin whose name is in another case", async () => {
      startWith(unpackedSolution("crm"));
      const twin = `crm/${TWIN_FILE.replace("_managed.xml", "_Managed.XML")}`;
      renameSync(`crm/${TWIN_FILE}`, twin);
      await project.succeeds(LOAD);
      for (const file of [`crm/${FORM_FILE}`, twin]) expect(handlers(file)).toEqual(["onload Fab.onLoad fab_/a.js"]);
    });

    it("marks only the twin that is a difference", async () => {
      startWith({ ...unpackedSolution("crm"), [`crm/${TWIN_FILE}`]: formFile({ mark: ADDED }) });
      await project.succeeds(LOAD);
      expect([FORM_FILE, TWIN_FILE].map((file) => project.text(`crm/${file}`).includes(`<events${ADDED}>`))).toEqual([
        false,
        true,
      ]);
    });

    it("leaves the form as it was when its twin cannot be written", async () => {
      startWith(unpackedSolution("crm"));
      mkdirSync(`crm/${TWIN_FILE}.${process.pid}.tmp`);
      await refuses(LOAD, "No file was changed.");
    });

    it("edits the solution that holds the form whole, or that which --source names", async () => {
      const top = unpackedSolution("crm/Top", { name: "Top", form: formFile({ mark: ' solutionaction="Modified"' }) });
      startWith({ ...unpackedSolution("crm/Base", { name: "Base" }), ...top });
      await project.succeeds(LOAD);
      await project.succeeds(`${LOAD} --on-load Fab.onName --source Top`);
      expect(handlers(`crm/Base/${FORM_FILE}`)).toEqual(["onload Fab.onLoad fab_/a.js"]);
      expect(handlers(`crm/Top/${FORM_FILE}`)).toEqual(["onload Fab.onName fab_/a.js"]);
      expect(project.text(`crm/Top/${FORM_FILE}`)).toContain('ordinalvalue="1"');
      expect(project.text(`crm/Top/${FORM_FILE}`)).not.toContain("<Library");
    });

    it("keeps the handlers of a zip's form in a file that lies over each later export", async () => {
      const merged = () =>
        readFormXml(readProjectForms(loadProject(project.folder))[0].xml).handlers.map(
          ({ functionName }) => functionName,
        );
      startWith({ "Team.zip": zipWith(formFile()) }, ["Team.zip"]);
      const before = allFiles(project);
      await project.succeeds(`${LOAD} --overlay --dry-run`);
      expect(allFiles(project)).toEqual(before);

      await project.succeeds(`${LOAD} --overlay`);
      await project.succeeds(`${LOAD} --on-save Fab.onSave`);
      expect(merged()).toEqual(["Fab.onLoad", "Fab.onSave"]);

      project.write({ "Team.zip": zipWith(formFile({ more: OTHER_HANDLER })) });
      expect(merged()).toEqual(jasmine.arrayWithExactContents(["Inner", "B", "Fab.onLoad", "Fab.onSave"]));

      // The export after a deployment has the handler too.
      project.write({
        "Team.zip": zipWith(
          formFile({ more: OTHER_HANDLER.replace('"B"', '"Fab.onLoad"').replaceAll("new_b.js", "fab_/a.js") }),
        ),
      });
      expect(merged()).toEqual(jasmine.arrayWithExactContents(["Inner", "Fab.onLoad", "Fab.onSave"]));
    });

    it("edits no solution with --overlay, and keeps one overlay for a form", async () => {
      const files = unpackedSolution("crm/Base", { name: "Base" });
      startWith(files);
      await project.succeeds(`${LOAD} --overlay`);
      await project.succeeds(`${LOAD} --on-save Fab.onSave --overlay --source Base`);
      expect(project.bytes(`crm/Base/${FORM_FILE}`)).toEqual(Buffer.from(files[`crm/Base/${FORM_FILE}`]));
      expect(project.list("forms")).toEqual(["account/Summary.xml"]);
      expect(project.text("forms/account/Summary.xml").match(/Fab\.\w+/g)).toEqual(["Fab.onLoad", "Fab.onSave"]);
    });

    it("warns that pack leaves out a source's web resources, if there are no others", async () => {
      project.configure({ sources: ["Team.zip"] }, { "Team.zip": zipWith(formFile()) });
      expect(JSON.stringify(await project.run("pack"))).toContain("No web resource was packed");
    });

    it("says to unpack a zip", async () => {
      startWith({ "Team.zip": zipWith(formFile()) }, ["Team.zip"]);
      for (const line of [LOAD, `${LOAD} --source Team.zip`]) {
        await refuses(line, 'a zip is not edited. Unpack it with "pac solution unpack --zipfile Team.zip');
      }
    });
  });
});
