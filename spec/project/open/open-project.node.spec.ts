import { pathToFileURL } from "node:url";
import { openProject } from "xrm-formwright/project";
import { useScratchProject } from "../../support/scratch-project.js";
import { DEPOT_FORM_ID, depotForm, handler, HARBOUR, LIBRARY, writeDepots } from "./depots.js";

describe("openProject", () => {
  const scratch = useScratchProject();
  const open = (script, options) => (writeDepots(scratch, script, options), openProject());

  it("lists the tables and forms of the nearest project, or of the one that it is given", async () => {
    const project = await open("function onLoad() {}");
    expect(project.metadata.map(({ LogicalName }) => LogicalName)).toContain("fab_depot");
    expect(project.forms).toEqual([{ table: "fab_depot", name: "Depot", id: DEPOT_FORM_ID, type: "main" }]);
    process.chdir("..");
    expect((await openProject(pathToFileURL(scratch.folder))).forms).toEqual(project.forms);
  });

  it("makes a new organisation each time, with the sample rows or the given ones", async () => {
    const project = await open("");
    const names = (org, table = "fab_depot") => org.rows(table).map(({ fab_name }) => fab_name);
    expect(names(project.createDataverse())).toEqual(["Harbour"]);
    const rows = { fab_depot: [{ fab_name: "Mill" }] };
    expect(names(project.createDataverse({ rows }))).toEqual(["Mill"]);
    expect(names(project.createDataverse({ rows }), "fab_region")).toEqual([]);
    expect(names(project.createDataverse({ rows, madeUpRows: true }), "fab_region")[0]).toMatch(/^Made-up/);
  });

  it("runs the libraries as classic scripts and fires OnLoad, each form from a fresh start", async () => {
    const project = await open(`
      const seen = []; var loads = (window.loads || 0) + 1; Array.prototype.last = function () {};
      function onLoad(context) {
        seen.push(localStorage.getItem("key"), context.getFormContext().getAttribute("fab_name").getValue());
        localStorage.setItem("key", "kept");
        alert(JSON.stringify([loads, seen]));
      }`);
    expect((await project.openForm("fab_depot")).dialogs[0].text).toBe("[1,[null,null]]");
    expect((await project.openForm("fab_depot", { id: HARBOUR })).dialogs[0].text).toBe('[1,[null,"Harbour"]]');
    expect([globalThis.loads, globalThis.onLoad, [].last]).toEqual([undefined, undefined, undefined]);
  });

  it("builds a TypeScript script without writing anything", async () => {
    const scripts = [{ entry: "depot.ts", name: "fab_/typed.js", global: "Fab" }];
    const project = await open("", {
      config: { scripts },
      form: { libraries: ["fab_/typed.js"], events: [handler("onload", "Fab.onLoad", { library: "fab_/typed.js" })] },
      files: { "depot.ts": `export function onLoad(): void { alert("typed" as string); }` },
    });
    const before = scratch.list();
    expect((await project.openForm("fab_depot")).dialogs[0].text).toBe("typed");
    expect(scratch.list().filter((file) => !file.startsWith("node_modules"))).toEqual(before);
  });

  it("finds a form by name or id, and lists what there is otherwise", async () => {
    const id = DEPOT_FORM_ID.replace("f1", "f2");
    const forms = ["plain.xml", "depot.xml"].map((file) => ({ table: "fab_depot", file }));
    const files = { "plain.xml": depotForm({ name: "Plain", id, events: [] }) };
    const project = await open("function onLoad() { alert('loaded'); }", { config: { forms }, files });
    const dialogsOf = async (form) => (await project.openForm("fab_depot", { form })).dialogs.length;
    expect([await dialogsOf(), await dialogsOf("Plain"), await dialogsOf(`{${id.toUpperCase()}}`)]).toEqual([1, 0, 0]);
    await expectAsync(dialogsOf("Summary")).toBeRejectedWithError(/There are: Plain, Depot\./);
    await expectAsync(project.openForm("depot")).toBeRejectedWithError(/There are: fab_depot\./);
  });

  it("rejects with a script's error, which names its file and line, unless told to collect it", async () => {
    const project = await open("function onLoad() {\n  missing();\n}");
    const error = await project.openForm("fab_depot").catch((error) => error);
    expect(error.message).toBe("missing is not defined");
    expect(error.stack).toContain(`${LIBRARY}:2:`);
    expect((await project.openForm("fab_depot", { scriptErrors: "collect" })).errors.length).toBe(1);
  });

  it("passes over another solution's handler, with a warning", async () => {
    const events = [handler("onload", "Sales.onLoad", { library: "msdyn_/x.js" }), handler("onload", "onLoad")];
    const form = await (await open("function onLoad() { alert('own'); }", { form: { events } })).openForm("fab_depot");
    expect(form.dialogs.length).toBe(1);
    expect(form.warnings).toEqual([jasmine.stringContaining("msdyn_/x.js")]);
  });

  it("takes the user's roles and language from the config, or from the spec", async () => {
    const resx = (text) => `<root><data name="hello"><value>${text}</value></data></root>`;
    const project = await open(
      `function onLoad() {
        var roles = GetGlobalContext().userSettings.roles.get().map(function (role) { return role.name; });
        alert(roles + " " + Xrm.Utility.getResourceString("fab_/texts", "hello"));
      }`,
      {
        config: { user: { roles: ["Clerk"], language: 1036 } },
        resources: { "fab_/texts.1033.resx": resx("Hello"), "fab_/texts.1036.resx": resx("Bonjour") },
      },
    );
    expect((await project.openForm("fab_depot")).dialogs[0].text).toBe("Clerk Bonjour");
    expect((await project.openForm("fab_depot", { roles: ["Boss"], language: 1031 })).dialogs[0].text).toBe(
      "Boss Hello",
    );
  });

  it("loads a ribbon's library when a command needs it", async () => {
    const ribbon = `<RibbonDiffXml><RuleDefinitions><EnableRules><EnableRule Id="fab.Can">
      <CustomRule FunctionName="can" Library="$webresource:fab_/ribbon.js"/></EnableRule></EnableRules></RuleDefinitions></RibbonDiffXml>`;
    const project = await open("function onLoad() {}", {
      config: { ribbons: [{ table: "fab_depot", file: "ribbon.xml" }] },
      resources: { "fab_/ribbon.js": "function can() { return true; }" },
      files: { "ribbon.xml": ribbon },
    });
    const form = await project.openForm("fab_depot");
    expect(form.window.can).toBeUndefined();
    expect(await form.isEnabled("fab.Can")).toBeTrue();
  });

  it("answers for an environment variable with its value, or else its default", async () => {
    const [definitions, values] = ["environmentvariabledefinition", "environmentvariablevalue"];
    const files = {
      [`metadata/${definitions}.json`]: { columns: { schemaname: "text", defaultvalue: "text" } },
      [`metadata/${values}.json`]: {
        columns: { value: "text", [`${definitions}id`]: { type: "lookup", target: definitions } },
      },
    };
    const rows = {
      [definitions]: [
        { schemaname: "fab_Size", defaultvalue: "small" },
        { schemaname: "fab_Colour", defaultvalue: "red", [`${definitions}id`]: HARBOUR },
      ],
      [values]: [{ value: "blue", [`${definitions}id`]: { entityType: definitions, id: HARBOUR } }],
    };
    const org = (await open("", { files })).createDataverse({ rows });
    const valueOf = async (name) => {
      const path = `RetrieveEnvironmentVariableValue(DefinitionSchemaName='${name}')`;
      return (await (await org.fetch(`${org.url}/api/data/v9.2/${path}`)).json()).Value;
    };
    expect(await Promise.all(["fab_Size", "fab_Colour", "fab_Other"].map(valueOf))).toEqual(["small", "blue", null]);
  });

  describe("with a module of custom APIs", () => {
    const withModule = (text) => ({ config: { customApis: "apis.ts" }, files: { "apis.ts": text } });

    it("has it answer them", async () => {
      const project = await open(
        `async function onLoad() { alert((await (await fetch("/api/data/v9.2/fab_Count()")).json()).Count); }`,
        withModule(`export const functions = { fab_Count: ({ rows }: any) => ({ Count: rows("fab_depot").length }) };`),
      );
      expect((await project.openForm("fab_depot")).dialogs[0].text).toBe("1");
    });

    it("names the file when it is broken or exports no handlers", async () => {
      await expectAsync(open("", withModule("export const = 1"))).toBeRejectedWithError(/^apis\.ts cannot be built/);
      const project = await open("", withModule("export const fab_Count = () => ({});"));
      expect(() => project.createDataverse()).toThrowError(/^apis\.ts must export "actions" or "functions"/);
    });
  });
});
