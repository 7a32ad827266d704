import { readJson } from "../../../src/project/files/read.js";
import { openProject } from "../../../src/project/index.js";
import { loadProject } from "../../../src/project/project.js";
import { readRows } from "../../../src/project/snapshot/rows.js";
import { readSnapshot } from "../../../src/project/snapshot/snapshot.js";
import { hasDependencies } from "../../../src/solution/door.js";
import { defineTable } from "../../../src/testing/index.js";
import { useScratchProject } from "../../support/scratch-project.js";
import { LIBRARY, writeDepots } from "../open/depots.js";

const resx = (data = '<data name="hello"><value>Hello</value></data>') => `<root>${data}</root>`;
const latin = (text) => Buffer.from(text, "latin1");

describe("A project's JSON", () => {
  const project = useScratchProject();
  const read = (text) => {
    project.write({ "a.json": text });
    return readJson("a.json");
  };

  it("can have comments and trailing commas, which stay text inside a text", () => {
    const value = read('// mine\n{ "a": [1, /* 2, */], "url": "http://x/*y*/,]", "__proto__": 1, } // end');
    expect(JSON.stringify(value)).toBe('{"a":[1],"url":"http://x/*y*/,]","__proto__":1}');
  });

  for (const [second, cause] of [
    ['"b": "src\\account.ts"', 'a text has a single backslash. In a path, use "/".'],
    ['"b": "src\\util.ts"', "a text has a single backslash"],
    ['"b": "src\\",', "a text has a single backslash"],
    ['"b": 1 "c": 2', "a comma is missing"],
    ['"b" 1', "a colon is missing"],
    ["'b': 1", "a text has the wrong quotes"],
    ["“b”: 1", "a text has the wrong quotes"],
    ["b: 1", "b is no JSON value"],
    ['"b": True', "True is no JSON value"],
    ['"b": "open', "a text has no closing quote"],
    ['\u00A0"b": 1', "an invisible character"],
    ["<<<<<<< HEAD", "a merge conflict"],
  ]) {
    it(`gives the line and the cause for ${second}`, () => {
      expect(() => read(`{ "a": 1, // fine\r\n${second}\r\n}`)).toThrowMatching(({ message }) =>
        message.includes(`on line 2: ${cause}`),
      );
    });
  }

  it("names a backslash that JSON reads as a control character", async () => {
    project.configure({ rows: "data\new.json" });
    expect(await project.fails("build")).toContain('it has a single backslash. In a path, use "/".');
  });

  it("can hold tables and rows as the Web API lists them", () => {
    const [account, team, queue] = ["account", "team", "queue"].map((name) => defineTable(name));
    project.configure(
      { rows: "rows.json" },
      {
        "metadata/a.json": { "@odata.context": "…", value: [account, team] },
        "metadata/b.json": [queue],
        "rows.json": { team: { value: [{ name: "A" }] } },
      },
    );
    expect(readSnapshot("metadata").tables.map((table) => table.LogicalName)).toEqual(["account", "team", "queue"]);
    expect(readRows(loadProject())).toEqual({ team: [{ name: "A" }] });
    project.write({ "metadata/b.json": { value: [{ ...queue, Attributes: undefined }] } });
    expect(() => readSnapshot("metadata")).toThrowError(/b.json: value\[0\].Attributes is missing/);
  });
});

describe("A listed file", () => {
  const project = useScratchProject();
  async function warnings(file, content) {
    project.configure({ webResources: [{ file, name: "fab_a" }] }, { [file]: content });
    const { code, errors } = await project.run("build");
    expect([code, project.bytes("dist/fab_a")]).toEqual([0, Buffer.from(content)]);
    return errors;
  }

  for (const [file, content, warning] of [
    ["a.js", 'var a = "ü";\nfunction (', "a.js:2: a syntax error"],
    ["a.js", "let a;\nlet a;", "a.js:2: a syntax error"],
    ["a.js", latin('\nalert("Größe");'), "a.js:2: the file is not UTF-8"],
    ["a.html", latin("<p>Größe</p>"), "a.html:1: the file is not UTF-8"],
    ["a.resx", resx("<data>"), "a.resx is not well-formed XML"],
    ["a.resx", "<html/>", "a.resx is no RESX file"],
    ["a.resx", resx('<data name="a"/><data name="a"/>'), "a.resx has the key a twice"],
    ["a.svg", "<svg><g></svg>", "a.svg is not well-formed XML"],
  ]) {
    it(`ships as it is, with the warning: ${warning}`, async () => {
      expect(await warnings(file, content)).toContain(`warning: ${warning}`);
    });
  }

  it("gets no warning for what a browser can read", async () => {
    for (const [file, content] of [
      ["old.js", "with (Math) { var a = 010; }"],
      ["module.js", 'import a from "./a.js"; export default a;'],
      ["data.js", '{ "a": 1, "b": 2 }'],
      ["wide.js", Buffer.from('\uFEFFalert("Größe");', "utf16le")],
      ["a.html", latin('<meta charset="windows-1252"><p>Größe</p>')],
      ["a.xml", "plain text"],
      ["a.resx", resx()],
    ]) {
      expect(await warnings(file, content))
        .withContext(file)
        .toBe("");
    }
  });
});

describe("A RESX", () => {
  const project = useScratchProject();

  it("has the language of its name, also where a script depends on it", async () => {
    const dependencies = ["fab_/texts.1033.resx", "fab_/german", "new_/theirs.1036.resx"];
    const webResources = [
      { file: "a.js", name: "fab_/a.js", dependencies },
      { file: "a.resx", name: dependencies[0] },
      { file: "a.1031.resx", name: dependencies[1] },
    ];
    project.configure({ webResources }, { "a.js": "", "a.resx": resx(), "a.1031.resx": resx() });
    await project.succeeds("pack --unpacked");
    const described = (name) => project.text(`dist/Depots/WebResources/${name}.data.xml`);
    expect(described(dependencies[0])).toContain("<LanguageCode>1033<");
    expect(described(dependencies[1])).toContain("<LanguageCode>1031<");
    expect(described("fab_/a.js").match(/(?<=languagecode=\S+?)\d{4}/g)).toEqual(["1033", "1031", "1036"]);
  });

  it("is deployed again when a stored dependency lacks its language", () => {
    const script = { name: "fab_/a.js", dependencies: ["fab_/a.1033.resx"] };
    const stored = (code) =>
      `<Dependencies><Dependency><Library name="fab_/a.1033.resx" languagecode="${code}"/></Dependency></Dependencies>`;
    expect([hasDependencies(stored(""), script), hasDependencies(stored(1033), script)]).toEqual([false, true]);
  });

  it("gives no texts to a script that does not depend on it", async () => {
    const webResources = [
      { name: LIBRARY, file: "web/depot.js" },
      { name: "fab_/texts.1033.resx", file: "texts.resx" },
    ];
    writeDepots(project, 'function onLoad() { alert(Xrm.Utility.getResourceString("fab_/texts", "hello")); }', {
      config: { webResources },
      files: { "texts.resx": resx() },
    });
    await expectAsync((await openProject()).openForm("fab_depot")).toBeRejectedWithError(/fab_\/texts.*depend/);
  });
});

describe("A pattern in webResources", () => {
  const project = useScratchProject();
  const IMAGES = { "my (art)/a.svg": "<svg/>", "my (art)/deep/b.PNG": "b", "my (art)/Thumbs.db": "" };

  for (const [file, name, built] of [
    ["my (art)/**/*", "fab_/art/", ["fab_/art/a.svg", "fab_/art/deep/b.PNG"]],
    ["my (art)", "fab_/art", ["fab_/art/a.svg", "fab_/art/deep/b.PNG"]],
    ["my (art)\\*.{svg,gif}", "fab_", ["fab_a.svg"]],
    ["./my (art)/*/*.png", "fab_/", ["fab_/deep/b.PNG"]],
  ]) {
    it(`names the files of ${file} under ${name}`, async () => {
      project.configure({ webResources: [{ file, name }] }, IMAGES);
      expect((await project.run("build")).errors).toBe("");
      expect(project.list("dist")).toEqual(built);
    });
  }

  it("leaves out what is listed by name, what was built, and what Dataverse cannot store", async () => {
    const webResources = [
      { file: "**/*.{css,md}", name: "fab_/" },
      { file: "b.css", name: "fab_/own.css" },
    ];
    project.configure({ webResources }, { "a.css": "", "b.css": "", "notes.md": "", "node_modules/x/c.css": "" });
    await project.succeeds("build");
    expect((await project.run("build")).errors).toMatch(/^warning: notes.md is no type .* left out.$/);
    expect(project.list("dist")).toEqual(["fab_/a.css", "fab_/own.css"]);
  });

  for (const [listed, message] of [
    [{ file: "*.png" }, "no file matches *.png"],
    [{ file: "*.css" }, 'a b.css needs another file name: that of its web resource cannot be "fab_/a b.css"'],
    [{ file: "*.css", id: "00000000-0000-4000-8000-000000000001" }, 'is a pattern, so it can have no "id"'],
  ]) {
    it(`says: ${message}`, async () => {
      project.configure({ webResources: [{ name: "fab_/", ...listed }] }, { "a b.css": "" });
      expect(await project.fails("build")).toContain(message);
    });
  }
});
