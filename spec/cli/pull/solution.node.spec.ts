import { zipSync } from "fflate";
import { openProject } from "../../../src/project/index.js";
import { defineTable } from "../../../src/testing/index.js";
import { CONFIG, formWith, useScratchProject } from "../../support/scratch-project.js";
import { allFiles, FORM_ID, formFile, unpackedSolution } from "../../support/unpacked-solution.js";
import { useEnvironment } from "../environment.js";

const FORM = /<systemform>[^]*<\/systemform>/.exec(formFile())[0];
const ZIP = Buffer.from(
  zipSync({
    "solution.xml": Buffer.from(unpackedSolution("crm")["crm/Other/Solution.xml"]),
    "customizations.xml": Buffer.from(
      `<ImportExportXml><Entities><Entity><Name>Account</Name><FormXml><forms type="main">${FORM}</forms></FormXml></Entity></Entities></ImportExportXml>`,
    ),
  }),
);
const PULL = "pull --solution Team";
const CONFIG_FILE = "formwright.config.json";

describe("formwright pull --solution", () => {
  const project = useScratchProject();
  const environment = useEnvironment(project);
  let exported;

  beforeEach(() => {
    exported = ZIP;
    environment.open({ rows: { solution: [{ uniquename: "Team" }, { uniquename: "Bought", ismanaged: true }] } });
    environment.org.addAction("ExportSolution", ({ parameters, refuse }) => {
      if (parameters.SolutionName.toLowerCase() !== "team" || parameters.Managed) refuse("The name is not valid.");
      return { ExportSolutionFile: exported.toString("base64") };
    });
  });

  it("saves the export and lists it once, in the config's own layout", async () => {
    const config = JSON.stringify(CONFIG, null, "\t").replaceAll("\n", "\r\n");
    project.write({ [CONFIG_FILE]: config });
    await project.succeeds(PULL);
    expect(await project.succeeds(PULL)).toBe("solutions/Team.zip is up to date");
    expect(await project.succeeds(PULL.toLowerCase())).toBe("solutions/Team.zip is up to date");
    expect(project.bytes("solutions/Team.zip")).toEqual(ZIP);
    expect(project.text(CONFIG_FILE)).toBe(config.replace(/\r\n}$/, ',\r\n\t"sources": ["solutions/Team.zip"]\r\n}'));
    expect((await openProject()).forms.map(({ id }) => id)).toEqual([FORM_ID]);
  });

  it("adds to other sources, unless one holds its folder", async () => {
    for (const [sources, after] of [
      [["crm"], ["crm", "solutions/Team.zip"]],
      [["solutions"], ["solutions"]],
    ]) {
      project.configure({ sources }, unpackedSolution("crm", { name: "Other" }));
      await project.succeeds(PULL);
      expect(project.json(CONFIG_FILE).sources).toEqual(after);
    }
  });

  it("warns when a source has that solution already", async () => {
    project.configure({ sources: ["crm"] }, unpackedSolution("crm"));
    expect((await project.run(PULL)).errors).toBe('warning: Team is also in crm. Keep one of the two under "sources".');
  });

  it("replaces the made-up tables of init, and their rows", async () => {
    await project.succeeds("init --prefix abc --yes");
    project.write({ "src/account.ts": "export function onLoad() {}" });
    await project.succeeds(PULL);
    expect([project.list("metadata"), project.json("rows.json")]).toEqual([[], {}]);
    expect((await openProject()).createDataverse().rows("account")).toEqual(jasmine.any(Array));
  });

  it("keeps the made-up tables that it lacks while a script uses them", async () => {
    await project.succeeds("init --prefix abc --yes");
    project.write({ "src/account.ts": 'export { abc_depot } from "../generated/tables";' });
    expect((await project.run(PULL)).errors).toContain("stay while a script uses them");
    expect(project.list("metadata")).toEqual(["abc_depot.json", "abc_region.json"]);
  });

  it("replaces a table that was written by hand only with --force", async () => {
    project.configure({}, { "metadata/account.json": { label: "Mine" }, "metadata/fab_mine.json": {} });
    expect((await project.run(PULL)).errors).toContain("metadata/account.json was written by hand");
    await project.succeeds(`${PULL} --force`);
    expect(project.list("metadata")).toEqual(["fab_mine.json"]);
  });

  it("exports as a job when the request times out", async () => {
    project.configure({});
    environment.org.failNext({ status: 504 }, "ExportSolution");
    environment.org.addAction("ExportSolutionAsync", ({ create }) => ({
      AsyncOperationId: create("asyncoperation", { statecode: 3, statuscode: 30 }).id,
      ExportJobId: FORM_ID,
    }));
    environment.org.addAction("DownloadSolutionExportData", ({ parameters }) => ({
      ExportSolutionFile: parameters.ExportJobId === FORM_ID && ZIP.toString("base64"),
    }));
    await project.succeeds(PULL);
    expect(project.bytes("solutions/Team.zip")).toEqual(ZIP);
  });

  it("writes nothing for a wrong name, a managed solution, a zip in the way or a broken export", async () => {
    project.configure({}, { "solutions/Team.zip": "mine" });
    const before = allFiles(project);
    expect(await project.fails("pull --solution Teem")).toContain('Did you mean "Team"?');
    expect(await project.fails("pull --solution ../x")).toContain("--solution cannot be");
    expect(await project.fails("pull --solution Bought")).toContain("is managed in this environment");
    expect(await project.fails(PULL)).toContain("is not among the project's sources");
    exported = Buffer.from("<html>");
    expect(await project.fails(`${PULL} --force`)).toContain("The export of Team is no solution zip");
    expect(allFiles(project)).toEqual(before);
  });
});

describe("formwright pull", () => {
  const project = useScratchProject();
  const environment = useEnvironment(project);

  it("replaces a made-up table without --force, and keeps a copy of a form whose handlers are not deployed", async () => {
    const form = {
      formid: FORM_ID,
      name: "A",
      objecttypecode: "account",
      type: 2,
      formactivationstate: 1,
      formxml: formWith(),
    };
    environment.open({
      metadata: [defineTable("account")],
      csdl: "<Edmx><DataServices><Schema /></DataServices></Edmx>",
      rows: { systemform: [form] },
    });
    await project.succeeds("init --prefix fab --yes");
    await project.succeeds("pull");
    expect(project.json("metadata/account.json").EntitySetName).toBe("accounts");

    const file = "metadata/forms/account/main-a-0a1b2c3d.xml";
    const webResources = [{ file: "a.js", name: "fab_/a.js" }];
    project.configure({ webResources, forms: [{ table: "account", file }] }, { "a.js": "function go() {}" });
    await project.succeeds("register account --on-load go");
    const registered = project.text(file);
    const { errors } = await project.run("pull");
    expect(project.text(/had go on OnLoad, .* kept as (.*)\.$/.exec(errors)[1])).toBe(registered);
  });
});
