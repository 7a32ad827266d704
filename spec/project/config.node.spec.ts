import { CONFIG, useScratchProject } from "../support/scratch-project.js";

describe("The config", () => {
  const project = useScratchProject();
  const resource = (name, more) => ({ webResources: [{ file: "a.css", name, ...more }] });
  beforeEach(() => project.write({ "a.css": "p{}" }));

  const MISTAKES = [
    [{ scirpts: [] }, 'formwright.config.json has the unknown key "scirpts". Did you mean "scripts"?'],
    [{ publisher: { name: "f", prefx: "fab" } }, 'publisher has the unknown key "prefx". Did you mean "prefix"?'],
    [resource("fab_/a.css", { colour: 1 }), 'webResources[0] has the unknown key "colour". Use one of: file, type,'],
    [JSON.parse('{"__proto__": {}}'), 'has the unknown key "__proto__"'],
    [{ constructor: 1 }, 'has the unknown key "constructor"'],
    [{ formatVersion: undefined }, "formatVersion is missing. Add it."],
    [{ formatVersion: 2, later: true }, "has format 2, and this release reads 1. Update xrm-formwright."],
    [{ scripts: {} }, "scripts must be an array."],
    [{ library: true }, 'library cannot be true. Use one of: "installed", "included".'],
    [{ publisher: { name: "f", prefix: "fab_" } }, 'publisher.prefix cannot be "fab_". Use 2 to 8 letters and digits'],
    [{ publisher: { name: "f", prefix: "mscrmx" } }, 'publisher.prefix cannot be "mscrmx"'],
    [{ publisher: { name: "f", prefix: "fab", optionPrefix: 5 } }, "optionPrefix must be from 10000 to 99999."],
    [{ solution: { name: "My app", version: "1.0" } }, 'solution.name cannot be "My app". Use up to 65 letters'],
    [{ solution: { name: "S", version: "1.0.0-beta" } }, 'solution.version cannot be "1.0.0-beta". Use 2 to 4 numbers'],
    [{ solution: { name: "S", version: 1.1 } }, "solution.version must be a string."],
    [{ solution: { name: "S", version: "1.0", displayName: "a\u0001" } }, "Remove its control characters."],
    [{ forms: [{ table: "Account", file: "f.xml" }] }, 'forms[0].table cannot be "Account". Use the logical name'],
    [{ scripts: [{ entry: "a.ts", name: "fab_/a.js", global: "my-app" }] }, 'scripts[0].global cannot be "my-app"'],
    [{ scripts: [{ entry: "a.ts", name: "fab_/a.js", global: "A.__proto__" }] }, "Use a JavaScript name of your own"],
    ...["fab_/a b.css", "fab_//a.css", "fab_/../a.css", "fab_/", "fab_\\a.css", "fab_/ä.css"].map((name) => [
      resource(name),
      `name cannot be ${JSON.stringify(name)}`,
    ]),
    [resource("new_/a.css"), 'must be the publisher\'s prefix and then a name, such as "fab_/account.js".'],
    [resource("fab_a", { dependencies: ["fab_a"] }), "depends on itself"],
    [resource("fab_a", { file: "a.json" }), 'is no type of file that Dataverse stores. Give it a "type"'],
    [resource("fab_a", { file: "b.css" }), "b.css does not exist. Create it or correct its path."],
    [{ webResources: ["fab_a", "fab_A"].map((name) => ({ file: "a.css", name })) }, '"fab_A" is there twice'],
  ];
  for (const [config, message] of MISTAKES) {
    it(`says: ${message}`, async () => {
      project.configure(config);
      expect(await project.fails("pack")).toContain(message);
      expect(project.list("dist")).toEqual([]);
    });
  }

  it("gives the line of broken JSON", async () => {
    project.write({ "formwright.config.json": '{\n  "formatVersion": 1,\n]' });
    expect(await project.fails("build")).toMatch(/^formwright.config.json is not valid JSON: .* on line 3/);
  });

  const text = JSON.stringify({ ...CONFIG, ...resource("fab_a", { displayName: "Größe" }) }, null, 2);
  const SAVED = {
    "a byte-order mark": Buffer.from(`\uFEFF${text}`),
    CRLF: text.replaceAll("\n", "\r\n"),
    "UTF-16": Buffer.from(`\uFEFF${text}`, "utf16le"),
    "big-endian UTF-16": Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
  };
  for (const [form, content] of Object.entries(SAVED)) {
    it(`reads with ${form}`, async () => {
      project.write({ "formwright.config.json": content });
      await project.succeeds("pack --unpacked");
      expect(project.text("dist/Depots/WebResources/fab_a.data.xml")).toContain("<DisplayName>Größe<");
    });
  }

  it("is refused in a code page, where a label would be garbled", async () => {
    project.write({ "formwright.config.json": Buffer.from(text, "latin1") });
    expect(await project.fails("pack")).toContain("Save it as UTF-8.");
  });

  it("takes paths with spaces and backslashes, from its own folder", async () => {
    const config = { ...CONFIG, ...resource("fab_a", { file: "my styles\\b.css" }) };
    project.write({ "my crm/formwright.config.json": config, "my crm/my styles/b.css": "b{}" });
    await project.succeeds(["build", "--project", "my crm"]);
    expect(project.text("my crm/dist/fab_a")).toBe("b{}");
  });

  it("is found from a folder below", async () => {
    project.configure(resource("fab_a"), { "src/empty": "" });
    process.chdir("src");
    await project.succeeds("build");
    expect(project.list("dist")).toEqual(["fab_a"]);
  });

  it("says how to start when there is none", async () => {
    expect(await project.fails("build")).toContain('Run "formwright init"');
  });
});
