import { DEPOTS, exportedFiles, guid, unpacked, useSources, zipOf, zipped } from "./solutions.js";

const inFolder = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));
const mapped = (files, change) => Object.fromEntries(Object.entries(files).map(change));
const utf16 = (text) => Buffer.from(`\uFEFF${text.replace("\uFEFF", "")}`, "utf16le");

const LAYOUTS = {
  "an exported zip": () => ({ "crm/Depots.zip": zipped(DEPOTS) }),
  "an unpacked folder at some depth": () => unpacked("crm/solutions/Depots/src", DEPOTS),
  "an export that was only extracted": () => inFolder("crm", exportedFiles(DEPOTS)),
  "a zip of an unpacked folder": () => ({ "crm/download.zip": zipOf(unpacked("main/src", DEPOTS)) }),
  "a zip within a zip": () => ({ "crm/release.zip": zipOf({ "PkgFolder/Depots.zip": zipped(DEPOTS) }) }),
  "a zip with backslashes": () => ({
    "crm/D.ZIP": zipOf(mapped(exportedFiles(DEPOTS), ([name, text]) => [name.replace("/", "\\"), text])),
  }),
  "a folder in lower case and UTF-16": () =>
    mapped(unpacked("crm", DEPOTS), ([name, text]) => [name.toLowerCase(), name.endsWith(".xml") ? utf16(text) : text]),
};

for (const [layout, files] of Object.entries(LAYOUTS)) {
  describe(`Reading ${layout}`, () => {
    const project = useSources();

    it("gives its tables, forms, views, ribbons, web resources and roles", () => {
      const read = project.read(files());
      expect(read.messages).toEqual([]);
      expect(read.solutions.map(({ name, publisher }) => [name, publisher.prefix])).toEqual([["Depots", "fab"]]);
      expect(read.attribute("fab_depot", "fab_regionid").Targets).toEqual(["fab_region"]);
      expect(read.attribute("fab_depot", "fab_days").OptionSet.Options.length).toBe(2);
      expect(read.forms.map(({ table, name, id, type }) => [table, name, id, type])).toEqual([
        ["fab_depot", "Summary", guid(1), "main"],
        ["fab_depot", "Summary", guid(2), "quickCreate"],
        ["fab_region", "Region", guid(3), "main"],
      ]);
      expect(read.views.map(({ table, type, findColumns }) => [table, type, findColumns])).toEqual([
        ["fab_region", "lookup", []],
        ["fab_region", "quickFind", ["fab_title"]],
      ]);
      expect(read.ribbons.map(({ table }) => table)).toEqual(["fab_depot"]);
      expect(
        read.webResources.map(({ name, type, dependencies, content }) => [name, type, dependencies, !!content]),
      ).toEqual(
        jasmine.arrayWithExactContents([
          ["fab_/depot.js", "js", ["fab_/texts.1033.resx"], true],
          ["fab_/texts.1033.resx", "resx", [], true],
          ["fab_/built-elsewhere", "js", [], false],
        ]),
      );
      expect(read.roles).toEqual(["Depot Manager"]);
    });
  });
}

describe("A folder of solutions", () => {
  const project = useSources();

  it("gives the unpacked copy of a solution before its exports, and the newest of those", () => {
    const exports = {
      "crm/a.zip": zipped({ ...DEPOTS, version: "1.10" }),
      "crm/b.zip": zipped({ ...DEPOTS, version: "1.9" }),
    };
    expect(project.read(exports).solutions.map(({ version }) => version)).toEqual(["1.10"]);
    expect(project.read(unpacked("crm/src", DEPOTS)).solutions.map(({ isZip }) => isZip)).toEqual([false]);
  });

  it("leaves out packages, the project's output and zips of other things", () => {
    const other = zipped({ name: "Other" });
    const files = {
      "Depots.zip": zipped(DEPOTS),
      "node_modules/x/o.zip": other,
      "dist/o.zip": other,
      "photos.zip": zipOf({ "a.png": "" }),
    };
    const read = project.read(files, { sources: ["."] });
    expect([read.solutions.map(({ name }) => name), read.messages]).toEqual([["Depots"], []]);
  });

  it("is read again when a file changes, and names what to watch", () => {
    expect(project.read(unpacked("crm", DEPOTS)).roles).toEqual(["Depot Manager"]);
    const read = project.read({ "crm/Roles/Depot Manager.xml": '<Role name="Yard Manager" />' });
    expect(read.roles).toEqual(["Yard Manager"]);
    expect(read.watchFiles).toContain(jasmine.stringMatching(/Roles$/));
  });

  it("is refused when it is missing or holds no solution", () => {
    expect(() => project.read({})).toThrowError(/^crm does not exist/);
    expect(() => project.read({ "crm/notes.txt": "" })).toThrowError(/^crm holds no solution/);
    expect(() => project.read({ "crm/solutions/D/solution.yml": "" })).toThrowError(/YAML format, which is not read/);
  });
});

describe("A broken source", () => {
  const project = useSources();
  const lineOf = (text, part) => text.slice(0, text.indexOf(part)).split("\n").length;

  it("costs only its own file in a folder", () => {
    const files = unpacked("crm", DEPOTS);
    const name = `crm/Entities/fab_Region/FormXml/main/{${guid(3)}}.xml`;
    const read = project.read({ ...files, [name]: `\n\n${files[name].replace("</tabs>", "</tab>")}` });
    expect(read.messages).toEqual([jasmine.stringContaining(`${name} is not well-formed XML`)]);
    expect(read.messages[0]).toContain("line 4");
    expect(read.forms.length).toBe(2);
  });

  it("is named with its line if it holds a variable's value, where a comment is no mistake", () => {
    const valuesOf = (name, value) => ({
      [`crm/environmentvariabledefinitions/${name}/environmentvariablevalues.json`]: `// For tests\n{ "environmentvariablevalues": {\n"environmentvariablevalue": { "value": ${value}, }\n}\n}`,
    });
    const read = project.read({
      ...unpacked("crm", DEPOTS),
      ...valuesOf("fab_A", '"one"'),
      ...valuesOf("fab_B", "two"),
    });
    expect(read.environmentVariables.map(({ value }) => value)).toEqual(["one"]);
    expect(read.messages).toEqual([jasmine.stringMatching(/fab_B.* is not valid JSON \(line 3\)/)]);
  });

  it("costs only its own form or column in an export", () => {
    const files = exportedFiles(DEPOTS);
    const text = files["customizations.xml"]
      .replace('description="Nom"', 'description="N & M"')
      .replace("fab_Size", "fab<Size");
    const read = project.read({ "crm/D.zip": zipOf({ ...files, "customizations.xml": text }) });
    expect(read.problems.map(({ line }) => line)).toEqual([lineOf(text, "N & M"), lineOf(text, "fab<Size")]);
    expect(read.messages[0]).toMatch(/^crm\/D.zip\/customizations.xml is not well-formed/);
    expect(read.forms.map(({ id }) => id)).toEqual([guid(2), guid(3)]);
    expect(read.table("fab_region").PrimaryNameAttribute).toBe("fab_title");
  });

  const CONFLICT = "\n<<<<<<< HEAD\n";
  for (const [fault, sound, broken, forms = 3] of [
    ["a choice", 'description="Monday"', 'description="Mon & Tue"'],
    ["a role", 'name="Depot Manager"', 'name="Depot Manager'],
    ["a part that is not read", "<Roles>", '<SiteMap><SiteMap Url="a&b"></SiteMap></SiteMap><Roles>'],
    ["a table's name", 'LocalizedName="Depot"', 'LocalizedName="R & D"'],
    ["a list's own tag", "<Entities>", '<Entities a="1" a="2">'],
    ["a conflict's mark between tables", "</Entity>", `</Entity>${CONFLICT}`],
    ["a table without its end", "</Entity>", ""],
    ["a list without its end", "</EntityInfo>", ""],
    ["an end without a start", "<Roles>", "</Role><Roles>"],
    ["a form without its end", "</systemform>", "", 2],
    ["a file that is cut off", /<\/WebResource>[^]*/, ""],
  ] as const) {
    it(`leaves the rest of an export that has a fault in ${fault}`, () => {
      const files = exportedFiles(DEPOTS);
      const sample = files["customizations.xml"];
      const text = sample.replace(sound, broken);
      const read = project.read({ "crm/D.zip": zipOf({ ...files, "customizations.xml": text }) });
      const line = sample.slice(0, sample.search(sound)).split("\n").length;
      expect(read.messages).toEqual([jasmine.stringContaining("customizations.xml is not well-formed")]);
      // These two show on the next line.
      expect(read.problems[0].line - line).toBe(/conflict|table without/.test(fault) ? 1 : 0);
      expect(read.forms.length).toBe(forms);
      expect(read.table("fab_depot").EntitySetName).toBe("fab_depotset");
      expect(read.navigations("fab_depot", "fab_regionid")).toEqual(["fab_TheRegion"]);
    });
  }

  it("costs only a column in a table's own file", () => {
    const files = unpacked("crm", DEPOTS);
    const name = "crm/Entities/fab_Depot/Entity.xml";
    const text = files[name].replace("<MinValue>", `${CONFLICT}$&`);
    const read = project.read({ ...files, [name]: text });
    expect(read.problems.map(({ line }) => line)).toEqual([lineOf(text, "<<<")]);
    expect(read.attribute("fab_depot", "fab_bays")).toBeUndefined();
    expect(read.attribute("fab_depot", "fab_kind").OptionSet.Options.length).toBe(2);
  });

  it("is named once if it has too many faults to mend", () => {
    const read = project.read({
      ...unpacked("crm", DEPOTS),
      "crm/Other/Customizations.xml": `<ImportExportXml>${"<a>&</a>".repeat(101)}</ImportExportXml>`,
    });
    expect(read.messages).toEqual([jasmine.stringContaining("Customizations.xml is not well-formed")]);
  });

  it("is named if it is sound XML of another kind", () => {
    const names = [
      "Entities/fab_Bay/Entity.xml",
      "Entities/fab_Depot/SavedQueries/a.xml",
      "OptionSets/a.xml",
      "Other/Relationships/a.xml",
      "Roles/a.xml",
      "WebResources/fab_/a.resx",
      "Workflows/a.xaml.data.xml",
    ];
    const others = Object.fromEntries(names.map((name) => [`crm/${name}`, "<html>Not found</html>"]));
    expect(project.read({ ...unpacked("crm", DEPOTS), ...others }).messages.sort()).toEqual(
      names.map((name) => jasmine.stringMatching(`${name}.* holds no <`)),
    );
  });

  it("costs only a column that has no usable name", () => {
    const files = unpacked("crm", DEPOTS);
    const name = "crm/Entities/fab_Depot/Entity.xml";
    const read = project.read({ ...files, [name]: files[name].replace(">fab_bays<", ">fab bays<") });
    expect(read.messages).toEqual([
      `${name}, line ${lineOf(files[name], "fab_Bays")}: "fab bays" is no name of a table or a column.`,
    ]);
    expect(read.attribute("fab_depot", "fab_opened")).toBeDefined();
  });

  it("leaves the rest of a solution whose manifest is broken, and the solutions beside a broken zip", () => {
    const cutOff = zipped({ name: "Other" }).slice(0, 200);
    const read = project.read({
      ...unpacked("crm/d", DEPOTS),
      "crm/d/Other/Solution.xml": "<a>",
      "crm/cut.zip": cutOff,
    });
    expect(read.messages).toEqual([
      jasmine.stringMatching(/Solution.xml .*line 1/),
      jasmine.stringMatching(/cut.zip is not a zip/),
    ]);
    expect(read.forms.length).toBe(3);
  });

  it("is refused if it is a zip beyond the limits, or one that understates its size", () => {
    const claiming = (change) => {
      const bytes = Buffer.from(zipped(DEPOTS));
      const entry = bytes.indexOf("customizations.xml", bytes.indexOf("PK\x01\x02", 0, "latin1")) - 46;
      change(bytes, entry, bytes.lastIndexOf("PK\x05\x06", undefined, "latin1"));
      return () => project.read({ "crm/D.zip": bytes });
    };
    expect(claiming((bytes, entry) => bytes.writeUInt32LE(2 ** 30, entry + 24))).toThrowError(
      /the limit is 500 MB, unpacked/,
    );
    expect(claiming((bytes, _, end) => bytes.writeUInt16LE(60_000, end + 10))).toThrowError(
      /too many entries: the limit is 50000/,
    );
    expect(claiming((bytes, entry) => bytes.writeUInt32LE(100, entry + 24))().messages).toEqual([
      jasmine.stringContaining("customizations.xml is damaged, or larger than the zip says"),
    ]);
  });

  it("is refused if its XML is too deep, has too many tags or declares entities", () => {
    const read = project.read({
      ...unpacked("crm", DEPOTS),
      "crm/Roles/a.xml": "<a>".repeat(50_000),
      "crm/Roles/b.xml": "<".repeat(4_000_001),
      "crm/Roles/c.xml": '<!DOCTYPE a [<!ENTITY b "c">]><Role name="&b;" />',
    });
    expect(read.messages).toEqual(
      [/more than 100 levels/, /limit of 4000000 tags/, /c.xml is not well-formed/].map(jasmine.stringMatching),
    );
  });

  it("writes nothing, whatever a zip's entries are called", () => {
    project.read({ "crm/D.zip": zipped({ ...DEPOTS, files: { "../../escaped.txt": "x" } }) });
    expect(project.list()).toEqual(["crm/D.zip", "formwright.config.json"]);
  });
});
