import { runInNewContext } from "node:vm";
import { build } from "../../src/project/build/build.js";
import { watchBuilds } from "../../src/project/build/watch.js";
import { formWith, useScratchProject } from "../support/scratch-project.js";

const script = (name, global = `Fab.${name.toUpperCase()}`) => ({
  entry: `${name}.ts`,
  name: `fab_/${name}.js`,
  global,
});
const FORM = { forms: [{ table: "account", file: "form.xml" }] };

describe("formwright build", () => {
  const project = useScratchProject();

  function load(...files) {
    const window = {};
    for (const file of files) runInNewContext(project.text(`dist/fab_/${file}`), window);
    return window;
  }

  it("writes each script readable and minified, without what it does not use, and prints the sizes", async () => {
    project.linkLibrary();
    project.configure(
      { scripts: [script("a")] },
      {
        "a.ts": `import { EntityReference } from "xrm-formwright"; import { used } from "./shared.js";
          import labels from "./labels.json";
          export const run = (id: string) => [used, labels.ok, new EntityReference("teams", id).toODataFormat()].join();`,
        "shared.ts": 'export const used = "kept", unused = "dropped";',
        "labels.json": { ok: "Größe" },
      },
    );
    const output = await project.succeeds("build");

    const id = "00000000-0000-0000-0000-000000000001";
    for (const file of ["a.js", "a.min.js"]) expect(load(file).Fab.A.run(id)).toBe(`kept,Größe,/teams(${id})`);
    expect(project.text("dist/fab_/a.js")).not.toMatch(/dropped|createClient/);
    expect(output).toMatch(new RegExp(`^fab_/a.js +${project.bytes("dist/fab_/a.min.js").length} B +\\d+ B gzipped`));
  });

  it("makes scripts that load twice and in any order, also under one root", async () => {
    project.configure(
      { scripts: [script("a", "Fab"), script("b", "Fab.Lead"), script("c", "Fab.Lead")] },
      { "a.ts": "export const a = () => 1;", "b.ts": "export const b = () => 2;", "c.ts": "export const c = () => 3;" },
    );
    await project.succeeds("build");
    for (const order of ["abc", "cba", "bacab"]) {
      const { Fab, ...others } = load(...[...order].map((name) => `${name}.min.js`));
      expect([Fab.a(), Fab.Lead.b(), Fab.Lead.c(), others]).toEqual([1, 2, 3, {}]);
    }
  });

  it("refuses scripts whose order of loading would matter", async () => {
    project.configure(
      { scripts: [script("a", "Fab"), script("b", "Fab.Lead")] },
      { "a.ts": "export const Lead = {};", "b.ts": "export const b = 2;" },
    );
    expect(await project.fails("build")).toContain("fab_/a.js and fab_/b.js both define Fab.Lead.");
  });

  it("inlines XrmEnum, which does not exist in a form", async () => {
    project.configure({ scripts: [script("a")] }, { "a.ts": "export const type = XrmEnum.FormType.Update;" });
    await project.succeeds("build");
    expect(load("a.js").Fab.A.type).toBe(2);
  });

  it("follows the paths of tsconfig.json, and takes JavaScript", async () => {
    project.configure(
      { scripts: [script("a")] },
      {
        "tsconfig.json": { compilerOptions: { noEmit: true, paths: { "@/*": ["./lib/*"] } } },
        "a.ts": 'export { seven } from "@/numbers";',
        "lib/numbers.js": "export const seven = 7;",
      },
    );
    await project.succeeds("build");
    expect(load("a.js").Fab.A.seven).toBe(7);
  });

  it("fails on a type error, unless told not to", async () => {
    project.configure({ scripts: [script("a")] }, { "a.ts": '\nexport const seats: number = "9";' });
    expect(await project.fails("build")).toBe("a.ts:2:14: Type 'string' is not assignable to type 'number'.");
    expect(project.list("dist")).toEqual([]);
    await project.succeeds("build --no-type-check");
  });

  for (const [source, message] of [
    ["export const = 1;", "a.ts:1:14:"],
    ['export { x } from "absent";', "Install that package or correct the import."],
    ['export { x } from "./absent.js";', 'Could not resolve "./absent.js"'],
  ]) {
    it(`fails on ${source} even without the type check`, async () => {
      project.configure({ scripts: [script("a")] }, { "a.ts": source });
      const { code, errors } = await project.run("build --no-type-check");
      expect([code, errors]).toEqual([1, jasmine.stringContaining(message)]);
    });
  }

  it("refuses a file over 5 MB, and takes one of just that size", async () => {
    project.configure({ webResources: [{ file: "a.png", name: "fab_a" }] }, { "a.png": Buffer.alloc(5_242_881) });
    expect(await project.fails("build")).toContain("fab_a has 5,242,881 bytes, and a web resource can hold 5 MB.");
    project.write({ "a.png": Buffer.alloc(5_242_880) });
    await project.succeeds("build");
  });

  describe("checks handlers:", () => {
    const SOURCE = "export function onLoad() {} export const limit = 3; export const commands = { go() {} };";
    const withForm = (config, ...handlers) =>
      project.configure(
        { scripts: [script("a")], ...FORM, ...config },
        { "a.ts": SOURCE, "form.xml": formWith(...handlers) },
      );

    it("passes exported functions, and what is not the project's to check", async () => {
      withForm(
        {},
        ["window.Fab.A.onLoad", "fab_/A.js"],
        ["Fab.A.commands.go", "fab_/a.js"],
        ["Fab.A.gone", "fab_/a.js", false],
        ["Other.onLoad", "msdyn_/other.js"],
      );
      expect(await project.run("build")).toEqual(jasmine.objectContaining({ code: 0, errors: "" }));
    });

    for (const [handler, message] of [
      [["Fab.A.onload", "fab_/a.js"], 'is not a function that fab_/a.js exports. Did you mean "Fab.A.onLoad"?'],
      [["Fab.A.limit", "fab_/a.js"], "is not a function that fab_/a.js exports."],
      [["Fab.A.commands.stop", "fab_/a.js"], 'Did you mean "Fab.A.commands.go"?'],
      [["Fab.A.constructor", "fab_/a.js"], "is not a function that fab_/a.js exports."],
      [["Fab.A.onLoad", "fab_/aa.js"], "is in fab_/a.js, not in fab_/aa.js."],
      [["Formwright.getLookup", "fw_/formwright.js"], 'Set "library" in the config'],
    ]) {
      it(`fails on ${handler.join(" in ")}`, async () => {
        withForm({}, handler);
        const error = await project.fails("build");
        expect(error).toContain(`form.xml: the handler ${handler[0]} `);
        expect(error).toContain(message);
        expect(project.list("dist")).toEqual([]);
      });
    }

    it("warns of a library with the project's prefix that the project lacks", async () => {
      withForm({}, ["Old.onLoad", "fab_/old.js"]);
      const { code, errors } = await project.run("build");
      expect([code, errors]).toEqual([0, jasmine.stringContaining("warning: form.xml needs fab_/old.js")]);
    });

    it("fails on a ribbon's function too", async () => {
      const call = (name) => `<JavaScriptFunction Library="$webresource:fab_/a.js" FunctionName="${name}"/>`;
      withForm({ ribbons: [{ table: "account", file: "ribbon.xml" }] });
      project.write({
        "ribbon.xml": `<RibbonDiffXml><CommandDefinitions><CommandDefinition Id="go"><Actions>
          ${call("isNaN")}${call("Fab.A.go")}</Actions></CommandDefinition></CommandDefinitions></RibbonDiffXml>`,
      });
      expect(await project.fails("build")).toContain("ribbon.xml: the handler Fab.A.go is not");
    });

    it("warns of a ribbon's slips", async () => {
      withForm({ ribbons: [{ table: "acount", file: "ribbon.xml" }] });
      project.write({
        "ribbon.xml": `<RibbonDiffXml>
          <CustomActions><CustomAction Location="Mscrm.Form.account.MainTab">
            <Button Id="go" Command="fab.Go"/>
          </CustomAction></CustomActions>
          <CommandDefinitions><CommandDefinition Id="fab.go">
            <EnableRules><EnableRule Id="fab.cna"/><EnableRule Id="Mscrm.FormStateNotNew"/></EnableRules>
            <Actions><JavaScriptFunction Library="fab_/a.js" FunctionName="Fab.A.onLoad"/></Actions>
          </CommandDefinition></CommandDefinitions>
          <RuleDefinitions><EnableRules><EnableRule Id="fab.can"/></EnableRules></RuleDefinitions>
        </RibbonDiffXml>`,
      });
      const { code, errors } = await project.run("build");
      expect([code, ...errors.replaceAll("warning: ribbon.xml: ", "").split("\n")]).toEqual([
        0,
        'the command fab.Go is not defined in this project. Did you mean "fab.go"?',
        'the enable rule fab.cna is not defined in this project. Did you mean "fab.can"?',
        "the button go is placed on account, but the config says acount.",
        "write the library fab_/a.js as $webresource:fab_/a.js.",
      ]);
    });

    for (const [library, name, written] of [
      ["installed", "fw_/formwright.js", []],
      ["included", "fab_/formwright.js", ["fab_/formwright.js", "fab_/formwright.min.js"]],
    ]) {
      it(`knows the functions of the library, ${library}`, async () => {
        withForm({ library, scripts: [] }, ["Formwright.prepareForOData", name]);
        await project.succeeds("build");
        expect(project.list("dist")).toEqual(written);
        withForm({ library, scripts: [] }, ["Formwright.prepareForOdata", name]);
        expect(await project.fails("build")).toContain('Did you mean "Formwright.prepareForOData"?');
      });
    }
  });
});

describe("Watching a project", () => {
  const project = useScratchProject();

  it("reports a broken config as an error, with the config to watch", async () => {
    project.write({ "formwright.config.json": "{" });
    const { errors, watchFiles } = await build();
    expect(errors).toEqual([jasmine.stringContaining("is not valid JSON")]);
    expect(watchFiles).toEqual([jasmine.stringMatching(/formwright.config.json$/)]);
  });

  it("builds again when an imported file changes, breaks and is mended, until it is stopped", async () => {
    project.configure({ scripts: [script("a")] }, { "a.ts": 'export * from "./b.js";', "b.ts": "export const b = 1;" });
    const stop = new AbortController();
    const builds = watchBuilds(undefined, { signal: stop.signal, minify: false });
    const next = async () => (await builds.next()).value;

    expect(String((await next()).resources[0].content)).toContain("b = 1");
    project.write({ "b.ts": 'export * from "./c.js";' });
    expect((await next()).errors).toEqual([jasmine.stringContaining("./c.js")]);
    project.write({ "c.ts": "export const c = 333;" });
    expect(String((await next()).resources[0].content)).toContain("c = 333");
    stop.abort();
    expect((await builds.next()).done).toBeTrue();
  });
});
