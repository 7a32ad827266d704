import { strFromU8, unzipSync } from "fflate";
import { resolve } from "node:path";
import { readSnapshot } from "../../src/project/snapshot/snapshot.js";
import { partName } from "../../src/solution/package/customizations-xml.js";
import { children, findAll, readXml, select } from "../../src/solution/xml/read-xml.js";
import { useScratchProject } from "../support/scratch-project.js";
import { dataPath, readText } from "./real-data.js";
import { schemaErrors } from "./xsd.js";

const OLD = "record-count-unmanaged";
const NEW = "secondary-record-source-managed";

const real = (solution, file) => readXml(readText("solutions", solution, file), file);
const names = (element) => children(element).map(({ name }) => name);

/** Each distinct element as its path, attribute names and child names, in the document's order. */
function outline(element, skipped = [], parent = "") {
  const path = `${parent}/${element.name}`;
  const attributes = Object.keys(element.attributes).filter((name) => name !== "xsi:nil");
  if (skipped.includes(element.name)) return [path];
  const own = `${path} [${attributes}] (${[...new Set(names(element))]})`;
  return [...new Set([own, ...children(element).flatMap((child) => outline(child, skipped, path))])];
}

describe("A packed solution", () => {
  const project = useScratchProject();
  const SCRIPT = { file: "a.js", name: "fab_/RecordCount/scripts/a.js", dependencies: ["fab_/page.html"] };
  const PAGE = { file: "page.html", name: "fab_/page.html" };

  async function pack(webResources, flags = "") {
    project.configure({ webResources }, { "a.js": "1", "page.html": "<p>" });
    await project.succeeds(`pack${flags}`);
    const files = unzipSync(project.bytes(`dist/${project.list("dist")[0]}`));
    return { files, xml: (file) => readXml(files[file], file) };
  }

  it("has the entries of the real exports, in their order", async () => {
    const shape = (entries) =>
      entries.map((name) => name.replace(/\/\w+?[\dA-F]{8}(-[\dA-F]{4}){3}-[\dA-F]{12}$/, "/*"));
    const listed = (solution) => readText("solutions", solution, "zip-listing.txt").match(/(?<= [\da-f]{8} {2})\S+/g);
    const { files } = await pack([SCRIPT, PAGE]);
    expect(shape(Object.keys(files))).toEqual(shape(listed(OLD)));
    expect(new Set(shape(Object.keys(files)))).toEqual(new Set(shape(listed(NEW))));
  });

  it("names each part as the real exports do", () => {
    const resources = [OLD, NEW].flatMap((solution) => findAll(real(solution, "customizations.xml"), "WebResource"));
    expect(resources.length).toBe(3);
    for (const resource of resources) {
      const [name, fileName] = ["Name", "FileName"].map((child) => select(resource, child)[0].text);
      expect(`/${partName({ name })}`.slice(0, -36)).toBe(fileName.slice(0, -36));
    }
  });

  it("has the content types of the real exports", async () => {
    const ours = (await pack([SCRIPT, PAGE])).xml("[Content_Types].xml");
    for (const theirs of [OLD, NEW].map((solution) => real(solution, "[Content_Types].xml"))) {
      expect(outline(ours)).toEqual(outline(theirs));
      expect({ ...ours.attributes }).toEqual({ ...theirs.attributes });
      expect({ ...children(ours)[0].attributes }).toEqual({ ...children(theirs)[0].attributes });
    }
  });

  it("has the 9.2 export's solution.xml, element for element", async () => {
    const { xml } = await pack([SCRIPT, PAGE], " --managed");
    const skipped = ["MissingDependencies"];
    expect(outline(xml("solution.xml"), skipped)).toEqual(outline(real(NEW, "solution.xml"), skipped));
  });

  it("has the 9.2 export's customizations.xml, element for element", async () => {
    const { xml } = await pack([SCRIPT], " --managed");
    const skipped = ["Entities"];
    expect(outline(xml("customizations.xml"), skipped)).toEqual(outline(real(NEW, "customizations.xml"), skipped));
  });

  it("keeps the order of every element that the 8.0 export has", async () => {
    const { xml } = await pack([PAGE]);
    for (const [file, name] of [
      ["customizations.xml", "ImportExportXml"],
      ["customizations.xml", "WebResource"],
      ["solution.xml", "SolutionManifest"],
      ["solution.xml", "Publisher"],
      ["solution.xml", "Address"],
    ]) {
      const theirs = names(findAll(real(OLD, file), name)[0]).filter((child) => child !== "ConfigurationPage");
      expect(names(findAll(xml(file), name)[0]).filter((child) => theirs.includes(child))).toEqual(theirs);
    }
  });

  it("validates against the XSD, which refuses the same file out of order", async () => {
    const labelled = { ...PAGE, displayName: "R&D <page>", description: "Über\nall", language: 1031 };
    const xml = strFromU8((await pack([SCRIPT, labelled])).files["customizations.xml"]);
    expect(await schemaErrors(xml, "CustomizationsSolution.xsd")).toEqual([]);

    const swapped = xml.replace(/(<Name>.*<\/Name>)(\s*)(<DisplayName>.*<\/DisplayName>)/, "$3$2$1");
    expect((await schemaErrors(swapped, "CustomizationsSolution.xsd")).join()).toContain("not expected");
  });
});

describe("A plain folder of real EntityDefinitions replies", () => {
  it("loads as a snapshot", () => {
    const { tables } = readSnapshot(resolve(dataPath("metadata/entity-definitions-v9.0")));
    expect(tables.length).toBe(29);
    expect(tables.find(({ LogicalName }) => LogicalName === "opportunity").EntitySetName).toBe("opportunities");
  });
});
