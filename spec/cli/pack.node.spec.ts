import { unzipSync } from "fflate";
import { readFileSync } from "node:fs";
import { packageFile, manifest } from "../../src/project/package-files.js";
import { findAll, readXml, select } from "../../src/solution/xml/read-xml.js";
import { useScratchProject } from "../support/scratch-project.js";

function open(zip) {
  const files = unzipSync(zip);
  const all = (file, name) => findAll(readXml(files[file], file), name);
  const resources = all("customizations.xml", "WebResource").map((resource) =>
    Object.fromEntries(resource.children.filter(({ name }) => name).map(({ name, text }) => [name, text])),
  );
  return {
    resources,
    manifest: (name) => all("solution.xml", name),
    content: ({ FileName }) => files[FileName.slice(1)],
  };
}

describe("formwright pack", () => {
  const project = useScratchProject();
  const STYLE = { file: "a.css", name: "fab_/a.css" };
  const ZIP = "dist/Depots_1_2_0.zip";
  beforeEach(() => project.configure({ webResources: [STYLE] }, { "a.css": "p{}" }));

  it("packs every type of web resource, byte for byte", async () => {
    const extensions = "htm css js xml PNG jpeg gif xap xslt ico svg resx".split(" ");
    const content = (index) => new Uint8Array([0xff, 0xfe, 0, 13, 10, index]);
    project.configure(
      { webResources: extensions.map((extension) => ({ file: `x.${extension}`, name: `fab_${extension}` })) },
      Object.fromEntries(extensions.map((extension, index) => [`x.${extension}`, content(index)])),
    );
    await project.succeeds("pack");
    const zip = open(project.bytes(ZIP));
    for (const [index, extension] of extensions.entries()) {
      const resource = zip.resources.find(({ Name }) => Name === `fab_${extension}`);
      expect([resource.WebResourceType, zip.content(resource)]).toEqual([String(index + 1), content(index)]);
    }
  });

  it("packs a script minified, or readable when asked", async () => {
    project.configure(
      { scripts: [{ entry: "a.ts", name: "fab_/a.js", global: "Fab" }] },
      { "a.ts": "export const twice = (longName: number) => longName * 2;" },
    );
    for (const [flags, isReadable] of [
      ["", false],
      [" --no-minify", true],
    ]) {
      await project.succeeds(`pack${flags}`);
      const zip = open(project.bytes(ZIP));
      expect(Buffer.from(zip.content(zip.resources[0])).includes("longName")).toBe(isReadable);
    }
  });

  it("marks a managed solution, and takes a version", async () => {
    await project.succeeds("pack");
    await project.succeeds("pack --managed --solution-version 2.0.0.7");
    const facts = (file) => ["Managed", "Version"].map((name) => open(project.bytes(file)).manifest(name)[0].text);
    expect(facts(ZIP)).toEqual(["0", "1.2.0"]);
    expect(facts("dist/Depots_2_0_0_7_managed.zip")).toEqual(["1", "2.0.0.7"]);
    expect(await project.fails("pack --solution-version v2")).toContain('--solution-version cannot be "v2".');
  });

  it("derives an id from the name alone, the same in every release", async () => {
    await project.succeeds("pack");
    const zip = open(project.bytes(ZIP));
    expect(zip.resources[0].WebResourceId).toBe("{7fc7105e-594e-5d00-867b-d258e3be30d2}");
    expect(zip.manifest("CustomizationOptionValuePrefix")[0].text).toBe("89482");
  });

  it("keeps apart long names that start alike", async () => {
    const long = `fab_/${"deep/".repeat(20)}`;
    const webResources = ["a", "b"].map((name) => ({ file: `${name}.css`, name: `${long}${name}.css` }));
    project.configure({ webResources }, { "b.css": "b{}" });
    await project.succeeds("pack");
    const zip = open(project.bytes(ZIP));
    expect(zip.resources.map((resource) => Buffer.from(zip.content(resource)).toString())).toEqual(["p{}", "b{}"]);
    expect(zip.resources[0].FileName.length).toBe("/WebResources/".length + 50 + 36);
  });

  it("gives the same bytes at another time, and for another order in the config", async () => {
    const webResources = [STYLE, { ...STYLE, name: "fab_/b.css" }];
    project.configure({ webResources });
    await project.succeeds("pack");
    const first = project.bytes(ZIP);
    spyOn(Date, "now").and.returnValue(Date.UTC(2041, 5, 5));
    project.configure({ webResources: webResources.toReversed() }, { "a.css": "p{}" });
    await project.succeeds("pack");
    expect(project.bytes(ZIP).equals(first)).toBeTrue();
  });

  it("keeps display names as text", async () => {
    const text = 'R&D <b>"O\'Neil"</b> ]]> &amp;\t\r\n名 😀';
    project.configure({
      publisher: { name: "fabrikam", prefix: "fab", displayName: text },
      solution: { name: "Depots", version: "1.2.0", displayName: text, description: text },
      webResources: [{ ...STYLE, displayName: text, description: text }],
    });
    await project.succeeds("pack");
    const { resources, manifest } = open(project.bytes(ZIP));
    const labels = [...manifest("LocalizedName"), ...manifest("Description")].map(
      ({ attributes }) => attributes.description,
    );
    expect([...labels, resources[0].DisplayName, resources[0].Description]).toEqual(Array(5).fill(text));
  });

  it("lists dependencies, and leaves an installed library out", async () => {
    project.configure({ library: "installed", webResources: [{ ...STYLE, dependencies: ["fw_/formwright.js"] }] });
    await project.succeeds("pack");
    const { resources } = open(project.bytes(ZIP));
    const libraries = select(readXml(resources[0].DependencyXml, "xml"), "Dependency/Library");
    expect(resources.length).toBe(1);
    expect(libraries.map(({ attributes }) => attributes.name)).toEqual(["fw_/formwright.js"]);
  });

  it("refuses more dependencies than the column holds", async () => {
    const dependencies = Array.from({ length: 50 }, (_, index) => `new_/library${index}.js`);
    project.configure({ webResources: [{ ...STYLE, dependencies }] });
    expect(await project.fails("pack")).toContain("5000 characters");
  });

  it("writes the unpacked layout, and points at what an earlier pack left", async () => {
    await project.succeeds("pack --unpacked");
    expect(project.list("dist/Depots")).toEqual([
      "Other/Customizations.xml",
      "Other/Solution.xml",
      "WebResources/fab_/a.css",
      "WebResources/fab_/a.css.data.xml",
    ]);
    expect(project.text("dist/Depots/Other/Customizations.xml")).toContain("<WebResources />");
    expect(project.text("dist/Depots/WebResources/fab_/a.css.data.xml")).toContain("<FileName>/WebResources/fab_acss");

    project.configure({ webResources: [{ ...STYLE, name: "fab_/b.css" }] });
    expect((await project.run("pack --unpacked")).errors).toContain("fab_/a.css is no longer in the project");
  });

  it("leaves no file behind when one cannot be written", async () => {
    project.write({ "dist/Depots/WebResources": "in the way" });
    expect(await project.fails("pack --unpacked")).toContain("Cannot write to dist/Depots");
    expect(project.list("dist")).toEqual(["Depots/WebResources"]);
  });
});

describe("The library's own solution", () => {
  it("holds both minified scripts, at the package's version", () => {
    const version = manifest.version.replace(/[-+].*/, "");
    const zip = open(readFileSync(packageFile(`dist/Formwright_${version.replaceAll(".", "_")}_managed.zip`)));
    expect(zip.resources.map(({ Name }) => Name)).toEqual(["fw_/formwright-classic.js", "fw_/formwright.js"]);
    for (const resource of zip.resources) {
      const built = readFileSync(packageFile("dist/webresources", resource.Name.replace(/fw_\/(.*)\.js/, "$1.min.js")));
      expect(built.equals(zip.content(resource))).toBeTrue();
    }
  });
});
