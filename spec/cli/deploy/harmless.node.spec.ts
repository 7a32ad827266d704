import { unzipSync, zipSync } from "fflate";
import { idOf } from "../../../src/solution/package/ids.js";
import { useScratchProject } from "../../support/scratch-project.js";
import { FORM_ID, formFile, OLD_ID, unpackedSolution, zipWith } from "../../support/unpacked-solution.js";
import { useEnvironment } from "../environment.js";

const STYLE = { file: "a.css", name: "fab_/a.css" };
const STORED = { webresourceid: OLD_ID, name: "fab_/A.css", webresourcetype: 2, content: btoa("a{}") };

describe("formwright deploy, among others' work,", () => {
  const project = useScratchProject();
  const environment = useEnvironment(project);
  const content = () => atob(environment.org.rows("webresource")[0].content);
  let imported;

  function open(columns, systemform = []) {
    environment.open({ rows: { webresource: [{ ...STORED, ...columns }], systemform } });
    environment.org.addAction("ImportSolutionAsync", ({ parameters, create }) => {
      imported = unzipSync(Buffer.from(parameters.CustomizationFile, "base64"));
      return { AsyncOperationId: create("asyncoperation", { statecode: 3, statuscode: 30 }).id };
    });
  }

  async function refuses(line, message) {
    expect(await project.fails(line)).toContain(message);
    expect(environment.takeWrites()).toEqual([]);
  }

  beforeEach(() => project.configure({ webResources: [STYLE] }, { "a.css": "a{}" }));

  it("replaces a draft that lies over the project's content, and keeps a copy of it", async () => {
    open();
    await environment.saveDraft("webresourceset", OLD_ID, { content: btoa("broken") });
    const { errors } = await project.run("deploy");
    expect([content(), environment.drafts()]).toEqual(["a{}", []]);
    expect(project.text(/kept as (.*)\.$/.exec(errors)[1])).toBe("broken");
  });

  it("keeps a copy of a draft that is saved after the check, or that an import replaces", async () => {
    const saveDraft = () => environment.saveDraft("webresourceset", OLD_ID, { content: btoa("unfinished") });
    const kept = async (line) => project.text(/kept as (.*)\.$/m.exec((await project.run(line)).errors)[1]);
    open({ content: btoa("old") });
    environment.before = ({ method, url }) => method === "POST" && url.endsWith("solutions") && saveDraft();
    expect(await kept("deploy")).toBe("unfinished");
    await saveDraft();
    expect(await kept("deploy --import")).toBe("unfinished");
  });

  it("keeps the dependencies that a maker added, and drops only its own", async () => {
    const makers = `<Library name="new_texts.resx" libraryUniqueId="{${OLD_ID}}" />`;
    open({
      dependencyxml: `<Dependencies><Dependency componentType="WebResource">${makers}</Dependency></Dependencies>`,
    });
    for (const dependency of ["new_first.js", "new_second.js"]) {
      project.configure({ webResources: [{ ...STYLE, dependencies: [dependency] }] });
      await project.succeeds("deploy");
      const [{ dependencyxml }] = environment.org.rows("webresource");
      expect(dependencyxml).toContain(makers);
      expect(dependencyxml.match(/(?<= name=")[^"]+/g)).toEqual(["new_texts.resx", dependency]);
    }
    expect(await project.succeeds("deploy")).toMatch(/^Nothing to publish/);
  });

  it("refuses an id that another web resource has there", async () => {
    open({ name: "new_theirs.css" });
    project.configure({ webResources: [{ ...STYLE, id: OLD_ID }] });
    for (const flags of ["", " --import", " --import --managed"]) {
      await refuses(`deploy${flags}`, "fab_/a.css has the id of new_theirs.css");
    }
  });

  it("publishes a draft that is the project's content already", async () => {
    open({ content: btoa("old") });
    await environment.saveDraft("webresourceset", OLD_ID, { content: STORED.content });
    expect(await project.succeeds("deploy")).toContain("Published 1 of 1");
    expect(environment.takeWrites()).not.toContain("PATCH webresourceset");
    expect(environment.drafts()).toEqual([]);
  });

  it("goes on where the service has no drafts, but not when they cannot be read", async () => {
    open();
    environment.org.failNext({ status: 403, message: "Not yours." }, "RetrieveUnpublished");
    await refuses("deploy", "Not yours.");
    environment.org.failNext({ status: 404 }, "RetrieveUnpublished");
    expect(await project.succeeds("deploy")).toContain("Nothing to publish");
  });

  it("marks a web resource as available offline and on mobile, or not, only as the config says", async () => {
    open();
    const marks = [];
    for (const offline of [true, undefined, false]) {
      project.configure({ webResources: [{ ...STYLE, offline }] });
      await project.succeeds("deploy");
      const [row] = environment.org.rows("webresource");
      marks.push(`${row.isenabledformobileclient} ${row.isavailableformobileoffline}`);
    }
    expect(marks).toEqual(["true true", "true true", "false false"]);
    expect(await project.succeeds("deploy")).toMatch(/^Nothing to publish/);
  });

  it("leaves the settings that a maker has changed since a source was exported", async () => {
    const settings = { displayname: "Renamed", isavailableformobileoffline: true };
    open({ name: "fab_/Old.js", webresourcetype: 3, ...settings });
    const webResources = [{ file: "old.js", name: "fab_/Old.js" }];
    project.configure({ sources: ["Team"], webResources }, { ...unpackedSolution("Team"), "old.js": "mine();" });
    await project.succeeds("deploy");
    expect(environment.org.rows("webresource")).toEqual([
      jasmine.objectContaining({ ...settings, content: btoa("mine();") }),
    ]);
  });

  it("changes a managed web resource only with --allow-managed", async () => {
    open({ webresourceid: idOf(STYLE.name), ismanaged: true });
    expect(await project.succeeds("deploy")).toContain("Nothing to publish");
    environment.takeWrites();
    project.write({ "a.css": "b{}" });
    for (const line of ["deploy", "deploy --force", "deploy --import"]) await refuses(line, "--allow-managed");
    await project.succeeds("deploy --import --managed");
    await project.succeeds("deploy --allow-managed");
    expect(content()).toBe("b{}");
  });

  describe("importing a zip with forms,", () => {
    const FORM = { formid: FORM_ID, name: "Summary", objecttypecode: "account", formxml: "<form />" };
    const others = Array.from({ length: 25 }, (_, index) => formFile({ id: idOf(`form ${index}`) }));
    beforeEach(() => project.write({ "Team.zip": zipWith(...others, formFile()) }));

    it("changes a managed one only with --allow-managed", async () => {
      open({}, [{ ...FORM, ismanaged: true }]);
      for (const flags of ["", " --dry-run"]) await refuses(`deploy --import Team.zip${flags}`, '"Summary" is managed');
      expect(await project.succeeds("deploy --import Team.zip --allow-managed")).toContain("Imported Team");
    });

    it("names all that is managed, dashboards too", async () => {
      const dashboard = `<Dashboards><Dashboard><FormId>{${OLD_ID}}</FormId></Dashboard></Dashboards>`;
      const files = unzipSync(project.bytes("Team.zip"));
      const xml = Buffer.from(files["customizations.xml"]).toString().replace("</Entities>", `$&${dashboard}`);
      project.write({ "Team.zip": zipSync({ ...files, "customizations.xml": Buffer.from(xml) }) });
      open({ name: "fab_/Old.js", ismanaged: true }, [
        { ...FORM, ismanaged: true },
        { formid: OLD_ID, name: "Sales", objecttypecode: "none", ismanaged: true },
      ]);
      await refuses(
        "deploy --import Team.zip",
        'fab_/Old.js, the dashboard "Sales" and the account form "Summary" are',
      );
    });

    it("says that the forms are not published", async () => {
      open();
      expect(await project.succeeds("deploy --import Team.zip")).toContain("forms are not published yet");
    });

    it("keeps a published form whose handlers a whole form lacks, and a dry run says what would go", async () => {
      const events =
        '<events><event name="onload"><Handlers><Handler functionName="Fab.late" libraryName="a.js" /></Handlers></event></events>';
      const formxml = `<form>${events}</form>`;
      open({}, [{ ...FORM, formxml }]);
      for (const form of [formFile({ more: events }), formFile({ mark: ' solutionaction="Added"' })]) {
        project.write({ "Harmless.zip": zipWith(form) });
        expect((await project.run("deploy --import Harmless.zip")).errors).toBe("");
      }
      await environment.saveDraft("systemforms", FORM_ID, { formxml: "<form />" });
      expect((await project.succeeds("deploy --import Team.zip --dry-run")).split("\n").slice(1)).toEqual([
        '  over an unpublished draft of the account form "Summary"',
        '  removing Fab.late on OnLoad from the account form "Summary"',
      ]);
      const { errors } = await project.run("deploy --import Team.zip");
      expect(project.text(/removes Fab.late on OnLoad.* kept as (.*)\.$/m.exec(errors)[1])).toBe(formxml);
    });

    it("keeps a copy of someone's draft, and of nothing else", async () => {
      open({}, [FORM]);
      expect(await project.run("deploy --import Team.zip")).toEqual(jasmine.objectContaining({ code: 0, errors: "" }));
      await environment.saveDraft("systemforms", FORM_ID, { formxml: "<form><tabs /></form>" });
      const { errors } = await project.run("deploy --import Team.zip");
      expect(project.text(/kept as (.*)\.$/m.exec(errors)[1])).toBe("<form><tabs /></form>");
    });
  });

  describe("with a web resource that is there under another id,", () => {
    const CONFIG = "formwright.config.json";
    const importedXml = () => Buffer.from(imported["customizations.xml"]).toString();
    beforeEach(() => open());

    it("imports under that id, and keeps it in the config for pack", async () => {
      const before = `// Ours\n${JSON.stringify(JSON.parse(project.text(CONFIG)), null, "\t")}`.replaceAll(
        "\n",
        "\r\n",
      );
      project.write({ [CONFIG]: before, "a.css": `/* ${idOf(STYLE.name)} */` });
      const { errors } = await project.run("deploy --import");
      expect(errors).toContain(`That is now in ${CONFIG}`);
      expect(importedXml()).toContain(`<WebResourceId>{${OLD_ID}}`);
      expect(project.text(CONFIG)).toBe(before.replace('"fab_/a.css"', `$&,\r\n\t\t\t"id": "${OLD_ID}"`));
      await project.succeeds("pack");
      expect(unzipSync(project.bytes("dist/Depots_1_2_0.zip"))).toEqual(imported);
    });

    it("leaves the config alone for a dry run, a managed import, a packed zip or a pattern", async () => {
      await project.succeeds("pack");
      const before = project.text(CONFIG);
      for (const flags of ["--dry-run", "--managed", "dist/Depots_1_2_0.zip"]) {
        expect(await project.succeeds(`deploy --import ${flags}`)).toContain("environment's id for fab_/A.css");
        if (flags !== "--dry-run") expect(importedXml()).toContain(`{${OLD_ID}}`);
      }
      expect(project.text(CONFIG)).toBe(before);
      project.configure({ webResources: [{ file: "*.css", name: "fab_/" }] });
      expect((await project.run("deploy --import")).errors).toContain("The config does not say so");
      expect(importedXml()).toContain(`{${OLD_ID}}`);
    });

    it("refuses an id that the config chose, and an export's", async () => {
      await project.succeeds("pack");
      project.write({ "export.zip": zipSync(unzipSync(project.bytes("dist/Depots_1_2_0.zip"))) });
      project.configure({ webResources: [{ ...STYLE, id: idOf("chosen") }] });
      for (const flags of ["", " --managed", " --dry-run", " export.zip"]) {
        await refuses(`deploy --import${flags}`, `fab_/A.css has "id": "${OLD_ID}" there`);
      }
    });
  });

  it("imports unchecked only what is managed, and says so", async () => {
    open();
    environment.org.failNext({ status: 403, message: "Not yours." }, "webresourceset");
    await refuses("deploy --import", "Not yours.");
    environment.org.failNext({ status: 403 }, "webresourceset");
    const { code, errors } = await project.run("deploy --import --managed");
    expect([code, errors]).toEqual([0, jasmine.stringContaining("ids were not checked")]);
  });

  describe("while another import or publish runs,", () => {
    /** Each attempt to publish seems to take two minutes. */
    function beBusy(times) {
      let now = Date.now();
      spyOn(Date, "now").and.callFake(() => now);
      environment.entra.lifetime = 36_000;
      environment.before = ({ url }) => {
        if (!url.endsWith("PublishXml") || times-- <= 0) return;
        now += 120_000;
        environment.org.failNext({ status: 429, code: "0x80071151", retryAfter: 0 }, "PublishXml");
      };
    }

    it("waits for minutes, and says so", async () => {
      beBusy(3);
      const { code, errors } = await project.run("deploy");
      expect([code, errors.match(/busy.*Waiting up to \d+ min/g).length]).toEqual([0, 3]);
      expect(environment.published).toEqual([[STYLE.name]]);
    });

    it("gives up in the end", async () => {
      beBusy(Infinity);
      const { code, errors } = await project.run("deploy");
      expect([code, errors]).toEqual([1, jasmine.stringMatching(/not published: .*still runs after 10 minutes/)]);
    });
  });
});
