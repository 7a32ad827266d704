import { useScratchProject } from "../../support/scratch-project.js";
import { FORM_ID, formFile, unpackedSolution, zipWith } from "../../support/unpacked-solution.js";
import { useEnvironment } from "../environment.js";

const SCRIPT = { file: "a.js", name: "fab_/a.js" };
const OTHER_ID = FORM_ID.replace("f0f0", "f0f1");
const handler = (name, library, more = "") =>
  `<Handler functionName="${name}" libraryName="${library}" handlerUniqueId="{${name}}" enabled="true" parameters="" passExecutionContext="true"${more} />`;
const onLoad = (handlers) => `<events><event name="onload"><Handlers>${handlers}</Handlers></event></events>`;
const LIBRARY =
  '<formLibraries><Library name="fab_/a.js" libraryUniqueId="{0a1b2c3d-0000-4000-8000-00000000000b}" /></formLibraries>';
const OURS = handler("Fab.onLoad", SCRIPT.name);
const THEIRS = handler("Theirs", "new_t.js");
const TABS = "<tabs><tab name='live' /></tabs>";
const LIVE = `<form>${TABS}${onLoad(THEIRS)}</form>`;
const REGISTERED = `<form>${TABS}${LIBRARY}${onLoad(THEIRS + OURS)}</form>`;
const FORM = { formid: FORM_ID, name: "Summary", objecttypecode: "account", type: 2, formxml: LIVE };

describe("formwright deploy --register", () => {
  const project = useScratchProject();
  const environment = useEnvironment(project);
  const open = (...systemform) => environment.open({ rows: { systemform } });
  const stored = () => environment.org.rows("systemform")[0].formxml;
  const backups = () => project.list(".formwright/backups").filter((file) => file.endsWith(".xml"));
  const useForm = (more) => project.write({ "form.xml": formFile({ more }) });

  beforeEach(() => {
    project.configure({ webResources: [SCRIPT], forms: [{ table: "account", file: "form.xml" }] }, { "a.js": "" });
    useForm(LIBRARY.replace("<Library", '<Library name="new_l.js" />$&') + onLoad(handler("Local", "new_l.js") + OURS));
    open(FORM);
  });

  async function refuses(message, line = "deploy --register") {
    expect(await project.fails(line)).toContain(message);
    expect(environment.takeWrites()).toEqual([]);
  }

  it("adds only the project's own library and handler, after the script, and publishes the table", async () => {
    const output = await project.succeeds("deploy --register");
    expect(stored()).toBe(REGISTERED);
    expect(environment.takeWrites().slice(2)).toEqual([
      "POST webresourceset",
      "PATCH systemforms",
      "POST AddSolutionComponent",
      "POST PublishXml",
    ]);
    expect(environment.drafts()).toEqual([]);
    expect(output).toMatch(/Published 1 of 1 web resources and the table account at \S+$/);
    expect(backups().map((file) => project.text(`.formwright/backups/${file}`))).toEqual([LIVE]);
  });

  it("takes the handler that register laid over a zip's form", async () => {
    const files = { "a.js": "var Fab = { onLoad: function () {} };", "Team.zip": zipWith(formFile()) };
    project.configure({ webResources: [SCRIPT], sources: ["Team.zip"] }, files);
    await project.succeeds("register account --on-load Fab.onLoad --overlay");
    await project.succeeds("deploy --register");
    expect(stored().match(/(?<=functionName=")[^"]+/g)).toEqual(["Theirs", "Fab.onLoad"]);
    expect(stored()).toContain('<Library name="fab_/a.js"');
    expect(stored()).not.toContain("solutionaction");
  });

  it("lists an overlay's handler from a solution's script as a step, until the form has it", async () => {
    project.configure({ webResources: [SCRIPT], sources: ["Team"] }, unpackedSolution("Team"));
    await project.succeeds("register account --on-save Old.onSave --overlay");
    for (const line of ["deploy", "deploy --register", "pack", "pack --into Team"]) {
      expect(await project.succeeds(line)).toContain("Old.onSave on OnSave, from fab_/Old.js");
    }
    const onSave = onLoad(handler("Old.onSave", "fab_/Old.js")).replace("onload", "onsave");
    open({ ...FORM, formxml: `<form>${LIBRARY.replace("a.js", "Old.js")}${onSave}</form>` });
    expect(await project.succeeds("deploy")).not.toContain("Old.onSave");
  });

  it("warns of a draft that lacks the handlers which are published", async () => {
    open({ ...FORM, formxml: REGISTERED });
    expect((await project.run("deploy --register")).errors).not.toContain("draft");
    await environment.saveDraft("systemforms", FORM_ID, { formxml: LIVE });
    const { code, errors } = await project.run("deploy --register");
    expect([code, errors]).toEqual([
      0,
      jasmine.stringContaining('draft of the account form "Summary" lacks Fab.onLoad'),
    ]);
  });

  it("copies no mark from a difference form", async () => {
    useForm(LIBRARY + onLoad(handler("Fab.onLoad", SCRIPT.name, ' solutionaction="Added"')));
    await project.succeeds("deploy --register");
    expect(stored()).toBe(REGISTERED);
  });

  it("writes nothing the second time, and removes no handler that has left the project", async () => {
    await project.succeeds("deploy --register");
    environment.takeWrites();
    expect(await project.succeeds("deploy --register")).toMatch(/^Nothing to publish/);
    useForm(LIBRARY);
    await project.succeeds("deploy --register");
    expect([environment.takeWrites(), stored()]).toEqual([[], REGISTERED]);
  });

  it("puts a tab's handler in that tab, and refuses a form that lacks the tab", async () => {
    const events = `<events><event name="tabstatechange"><Handlers>${OURS}</Handlers></event></events>`;
    project.write({ "form.xml": formFile({ more: LIBRARY }).replace("</tab>", `${events}</tab>`) });
    await refuses('has no tab "general"');
    open({ ...FORM, formxml: LIVE.replace("live", "general") });
    await project.succeeds("deploy --register");
    expect(stored()).toMatch(/<tab name='general'><events><event name="tabstatechange".*Fab.onLoad.*<\/tab>/);
  });

  it("shows the lines with --dry-run", async () => {
    expect((await project.succeeds("deploy --register --dry-run")).split("\n")).toContain(`+ ${OURS}`);
    expect([environment.takeWrites(), backups()]).toEqual([[], []]);
  });

  it("stops at a maker's draft of the form, or of another that publishing the table would release", async () => {
    for (const id of [FORM_ID, OTHER_ID]) {
      open(FORM, { ...FORM, formid: OTHER_ID });
      await environment.saveDraft("systemforms", id, { formxml: LIVE.replace("live", "draft") });
      await refuses("Someone has unpublished changes");
    }
  });

  it("stops at a draft that is saved while it uploads", async () => {
    const formxml = LIVE.replace("live", "late");
    environment.before = ({ method, url }) =>
      method === "POST" && url.endsWith("webresourceset") && environment.saveDraft("systemforms", FORM_ID, { formxml });
    expect(await project.fails("deploy --register")).toContain("Someone has unpublished changes");
    expect([stored(), environment.published]).toEqual([formxml, []]);
  });

  it("does not write over a draft that is saved while it waits for a busy environment", async () => {
    const formxml = LIVE.replace("live", "late");
    environment.org.failNext({ status: 429, code: "0x80071151", retryAfter: 0 }, /^PATCH .*systemforms/);
    const warn = (line) => void (line.includes("busy") && environment.saveDraft("systemforms", FORM_ID, { formxml }));
    expect((await project.run("deploy --register", { warn })).code).toBe(1);
    expect([stored(), environment.published]).toEqual([formxml, []]);
  });

  it("stops at a draft that only renames a form", async () => {
    await environment.saveDraft("systemforms", FORM_ID, { name: "Renamed" });
    await refuses("Someone has unpublished changes");
  });

  it("releases no draft that is saved after its own, or while the publishing waits", async () => {
    for (const id of [FORM_ID, OTHER_ID]) {
      for (const moment of ["AddSolutionComponent", "PublishXml"]) {
        open(FORM, { ...FORM, formid: OTHER_ID });
        environment.org.failNext({ status: 429, code: "0x80071151", retryAfter: 0 }, "PublishXml");
        environment.before = ({ url }) =>
          url.endsWith(moment) && environment.saveDraft("systemforms", id, { formxml: LIVE.replace("live", "late") });
        const { errors } = await project.run("deploy --register");
        expect(errors).toContain("not published: Someone has unpublished changes");
        expect(environment.published).toEqual([]);
      }
    }
  });

  it("publishes its own draft although the service has rewritten it", async () => {
    environment.before = ({ url }) =>
      url.includes("formid%20eq") &&
      stored() === REGISTERED &&
      environment.saveDraft("systemforms", FORM_ID, { formxml: REGISTERED.replace("<form>", '<form shown="1">') });
    await project.succeeds("deploy --register");
    expect([stored(), environment.drafts()]).toEqual([jasmine.stringContaining("shown"), []]);
  });

  it("knows a library that the form names with $webresource:", async () => {
    const formxml = REGISTERED.replaceAll(SCRIPT.name, "$webresource:$&");
    open({ ...FORM, formxml });
    await project.succeeds("deploy --register");
    expect(stored()).toBe(formxml);
  });

  it("publishes its own draft after a run that could not", async () => {
    environment.org.failNext({ status: 400, message: "No." }, "PublishXml");
    expect(await project.fails("deploy --register")).toContain('Run "formwright deploy --register".');
    environment.takeWrites();
    await project.succeeds("deploy --register");
    expect([environment.takeWrites(), environment.drafts()]).toEqual([["POST PublishXml"], []]);
  });

  it("changes a managed form only with --allow-managed", async () => {
    open({ ...FORM, ismanaged: true });
    await refuses('the account form "Summary" is managed');
    await project.succeeds("deploy --register --allow-managed");
    expect(stored()).toBe(REGISTERED);
  });

  it("says to pull a form when the environment lacks the project's", async () => {
    open({ ...FORM, formid: OTHER_ID });
    await refuses('Pull one that it has with "formwright pull account"');
    await refuses('Or take form.xml out of "forms"');
  });

  it("is offered by a plain deploy, which lists what the environment's form lacks", async () => {
    expect(await project.succeeds("deploy")).toMatch(
      /Steps that remain:\n1\. Add to the account form.*\n +Fab.onLoad on OnLoad.*\n.*--register/,
    );
    expect(stored()).toBe(LIVE);
    open({ ...FORM, formxml: REGISTERED });
    expect(await project.succeeds("deploy")).not.toContain("Steps that remain");
  });
});
