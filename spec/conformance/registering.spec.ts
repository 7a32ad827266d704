import { cpSync, readdirSync, readFileSync } from "node:fs";
import { packageFile } from "../../src/project/package-files.js";
import { readFormXml } from "../../src/solution/forms/form-xml.js";
import { findAll, readXml, select } from "../../src/solution/xml/read-xml.js";
import { useEnvironment } from "../cli/environment.js";
import { useScratchProject } from "../support/scratch-project.js";
import { addedLines, allFiles, FORM_ID } from "../support/unpacked-solution.js";
import { dataPath, readText } from "./real-data.js";
import { schemaErrors } from "./xsd.js";

const XML_FILES = readdirSync(dataPath(), { recursive: true })
  .map((file) => file.replaceAll("\\", "/"))
  .filter((file) => file.endsWith(".xml"));

/** Each form's file, and each form of an exported customizations.xml as a file would hold it. */
const FORMS = XML_FILES.flatMap((file) => {
  const text = readText(file);
  const forms = text.match(/[ \t]*<systemform[\s>][^]*?<\/systemform>/g) ?? [];
  if (forms.length > 1 || file.endsWith("customizations.xml"))
    return forms.map((form, index) => [`${file} ${index}`, form]);
  return /<form[\s>]/.test(text) ? [[file, text]] : [];
});
const SOLUTIONS = XML_FILES.flatMap((file) => /^(.*)\/Other\/Solution\.xml$/.exec(file)?.[1] ?? []);

const OWN_LINE = /^\s*<(\/?(formLibraries|events|event|Handlers)\b|(Library|Handler) .*"zz_\/own\.js")[^<]*$/;
const SCRIPT = { file: "own.js", name: "zz_/own.js" };
const publisher = { name: "zz", prefix: "zz" };
const files = { "own.js": "var Own = { load() {}, save() {}, change() {} };" };

/** An element that was empty has to open before it can hold ours. */
const opened = (xml) =>
  xml.replace(/^([ \t]*)<(form|formLibraries|events|event|Handlers)\b([^<>]*?) ?\/>(\r?\n)/gm, "$1<$2$3>$4$1</$2>$4");
const marksAbove = (node) =>
  node?.attributes ? Number(node.attributes.solutionaction === "Added") + marksAbove(node.parent) : 0;
const bareForm = (xml) => /<form( [^>]*)?\/>|<form[\s>][^]*<\/form>/.exec(xml)[0];
const oneLine = (xml) => xml.replace(/>\s+</g, "><");

function registerLine(xml, table = "account") {
  const column = findAll(readXml(xml, "form"), "control").find(
    ({ attributes, parent }) => attributes.datafieldname && parent.attributes.solutionaction !== "Removed",
  );
  const onChange = column ? ` --on-change ${column.attributes.datafieldname}=Own.change` : "";
  return `register ${table} --on-load Own.load --on-save Own.save${onChange}`;
}

function expectOnlyOwnLines(before, after) {
  expect(addedLines(opened(before), opened(after)).filter((line) => !OWN_LINE.test(line))).toEqual([]);
  expect(
    after.match(/\r\n|\n/g).every((end) => before.includes(end) && (end === "\r\n" || /[^\r]\n/.test(before))),
  ).toBeTrue();
}

describe("Registering", () => {
  const project = useScratchProject();
  const environment = useEnvironment(project);
  const start = (xml) =>
    project.configure(
      { publisher, webResources: [SCRIPT], forms: [{ table: "account", file: "form.xml" }] },
      { ...files, "form.xml": xml },
    );

  async function deployedTo(formxml) {
    environment.open({ rows: { systemform: [{ formid: FORM_ID, objecttypecode: "account", formxml }] } });
    await project.succeeds("deploy --register");
    return environment.org.rows("systemform")[0].formxml;
  }

  it("is tried on every form", () => expect(FORMS.length).toBeGreaterThan(100));

  for (const [name, before] of FORMS) {
    it(`adds only its own lines to ${name}, once`, async () => {
      start(before);
      const line = registerLine(before);
      await project.succeeds(line);
      const after = project.text("form.xml");
      expectOnlyOwnLines(before, after);

      const [earlier, now] = [before, after].map((xml) => readFormXml(xml).handlers);
      expect(now.filter(({ library }) => library !== SCRIPT.name)).toEqual(earlier);
      expect(now.length - earlier.length).toBe(line.match(/Own\./g).length);

      const isDifference = before.includes("solutionaction") || /<form( [^>]*)?\/>/.test(before);
      const own = ["Library", "Handler"]
        .flatMap((tag) => findAll(readXml(after, name), tag))
        .filter(({ attributes }) => Object.values(attributes).includes(SCRIPT.name));
      expect(new Set(own.map(marksAbove))).toEqual(new Set([Number(isDifference)]));

      await project.succeeds(line);
      expect(project.text("form.xml")).toBe(after);
    });
  }

  it("adds only its own lines to each of them in an environment", async () => {
    const handler = '<Handler functionName="Own.load" libraryName="zz_/own.js" passExecutionContext="true" />';
    start(
      `<systemform><formid>${FORM_ID}</formid><form><events><event name="onload"><Handlers>${handler}</Handlers></event></events></form></systemform>`,
    );
    for (const formxml of FORMS.map(([, xml]) => bareForm(xml))) {
      const after = await deployedTo(formxml);
      if (formxml.includes("\n")) expectOnlyOwnLines(formxml, after);
      expect(readFormXml(after).handlers.length).toBe(readFormXml(formxml).handlers.length + 1);
      // The service keeps a form on one line.
      expect(await deployedTo(oneLine(formxml))).toBe(oneLine(after));
    }
  });

  it("writes markup that validates against the XSD", async () => {
    const before = readFileSync(packageFile("templates/forms/account.xml"), "utf8");
    start(before);
    await project.succeeds(registerLine(before));
    expect(await schemaErrors(project.text("form.xml"), "FormXml.xsd")).toEqual([]);
  });
});

describe("Registering in a real solution", () => {
  const project = useScratchProject();
  const FORM_FILE = /^(.*)\/(Entities\/(\w+)\/FormXml\/(?:main|quickCreate)\/\{(.*)\})(?:_managed)?\.xml$/;
  const found = XML_FILES.map((file) => FORM_FILE.exec(file)).filter((parts) => SOLUTIONS.includes(parts?.[1]));
  const forms = new Map(
    found.map(([, solution, stem, table, id]) => [`${solution}/${stem}`, { solution, stem, table, id }]),
  );

  it("meets managed twins", () => expect(found.length).toBeGreaterThan(forms.size));

  for (const [name, { solution, stem, table, id }] of forms) {
    it(`edits ${name} and its twin, and no other file`, async () => {
      cpSync(dataPath(solution), "Team", { recursive: true });
      project.configure({ publisher, webResources: [SCRIPT], sources: ["Team"] }, files);
      const before = allFiles(project);
      const twins = Object.keys(before).filter((file) => file.startsWith(`Team/${stem}`));
      const line = `${registerLine(before[twins[0]], table.toLowerCase())} --form ${id}`;
      await project.succeeds(line);

      const after = allFiles(project);
      expect(Object.keys(before).filter((file) => after[file] !== before[file])).toEqual(twins);
      for (const file of twins) expectOnlyOwnLines(before[file], after[file]);
      await project.succeeds(line);
      expect(allFiles(project)).toEqual(after);
    });
  }
});

describe("Packing into a real solution", () => {
  const project = useScratchProject();

  for (const solution of SOLUTIONS) {
    it(`adds to ${solution}, updates in it, and changes nothing else`, async () => {
      cpSync(dataPath(solution), "Team", { recursive: true });
      const description = project.list("Team").find((file) => /^WebResources.*\.data\.xml$/.test(file));
      const old = description && select(readXml(project.text(`Team/${description}`), description), "Name")[0].text;
      const prefix = old?.split("_")[0] ?? "zz";
      const name = `${prefix}_/own.js`;
      const existing = old ? [{ file: "old", name: old, type: old.split(".").at(-1) }] : [];
      project.configure(
        { publisher: { name: "zz", prefix }, webResources: [{ ...SCRIPT, name }, ...existing] },
        { ...files, old: "new content" },
      );

      const before = allFiles(project);
      await project.succeeds("pack --into Team");
      const after = allFiles(project);
      const changed = Object.keys(after).filter((file) => after[file] !== before[file]);
      const edits = changed.filter((file) => file in before).flatMap((file) => addedLines(before[file], after[file]));
      expect(edits.map((line) => line.trim()).filter((line) => line !== "<WebResources />")).toEqual([
        `<RootComponent type="61" schemaName="${name}" behavior="0" />`,
      ]);
      expect(changed.filter((file) => !(file in before)).sort()).toEqual(
        [
          `Team/WebResources/${name}`,
          `Team/WebResources/${name}.data.xml`,
          ...existing.map(() => `Team/${description.replace(".data.xml", "")}`),
        ].sort(),
      );

      await project.succeeds("pack --into Team");
      expect(allFiles(project)).toEqual(after);
    });

    it(`does not let --unpacked replace the manifest of ${solution}`, async () => {
      cpSync(dataPath(solution), "dist/Depots", { recursive: true });
      project.configure({ publisher, webResources: [SCRIPT] }, files);
      const before = allFiles(project);
      expect(await project.fails("pack --unpacked")).toContain("--into");
      expect(allFiles(project)).toEqual(before);
    });
  }
});
