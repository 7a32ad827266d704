import { usePreview } from "./driver.js";
import { FIXTURE, HARBOUR } from "./fixture.js";

describe("the preview's commands and dialogs", () => {
  const user = usePreview(FIXTURE);
  const vans = () => user.org.rows("fab_van").map((van) => van.fab_name);
  beforeEach(() => user.open({ table: "fab_depot", id: HARBOUR }));

  it("hide a button whose rule fails, name the rule, and ask again after a save", async () => {
    await user.open();
    expect(await user.commands()).not.toContain("Add van");
    expect(await user.panel("Hidden commands").textContent()).toContain("Add van fab.isStored");
    await user.type("Name", "Quay");
    await user.press("Save");
    expect(await user.commands()).toContain("Add van");
  });

  it("confirm, show progress, and refresh a subgrid", async () => {
    const request = user.org.hold("POST");
    await user.press("Add van");
    expect(await user.answer("Add", { wait: false })).toBe("Add a van?");
    await request.arrived;
    expect(await user.dialog.getByRole("status").textContent()).toBe("Adding a van");
    request.release();
    await user.settled();
    await user.selectTab("Fleet");
    expect(await user.page.getByRole("rowheader").allTextContents()).toEqual(["New van", "Van 1"]);
  });

  it("cancel on Escape, and give the focus back", async () => {
    await user.press("Add van");
    await user.page.keyboard.press("Escape");
    await user.settled();
    expect(vans()).toEqual(["Van 1", "Van 2"]);
    expect(await user.page.evaluate(() => document.activeElement.textContent)).toContain("Add van");
  });

  it("leave the inspector usable behind a question", async () => {
    await user.press("Add van");
    await user.failNextRequest("403");
    await user.answer("Add");
    expect(await user.answer()).toBe("The preview was told to fail this request.");
    expect(vans()).toEqual(["Van 1", "Van 2"]);
  });

  it("pick a file with the browser's chooser", async () => {
    await user.pickFile("Read notes", { name: "notes.txt", mimeType: "text/plain", buffer: Buffer.from("Dry") });
    expect(await user.valueOf("Notes")).toBe("notes.txt: Dry");
  });

  it("give no file when the choice is cancelled", async () => {
    await Promise.all([user.page.waitForEvent("filechooser"), user.press("Read notes")]);
    await user.answer("Cancel");
    expect(await user.valueOf("Notes")).toBe("No file");
  });

  it("run a main grid's command on the selected rows", async () => {
    await user.open({ rows: "fab_depot" });
    expect(await user.commands()).not.toContain("Remove");
    await user.page.getByLabel("Select Old Mill").check();
    await user.press("Remove");
    await user.page.getByText("1 row", { exact: true }).waitFor();
    expect(await user.page.getByRole("rowheader").allTextContents()).toEqual(["Harbour"]);
  });

  it("let the user choose for lookupObjects, within its filter", async () => {
    const chosen = user.page.evaluate(() => {
      const filterXml = '<filter><condition attribute="fab_code" operator="eq" value="S"/></filter>';
      return Xrm.Utility.lookupObjects({ entityTypes: ["fab_region"], filters: [{ filterXml }] });
    });
    await user.dialog.getByRole("combobox").click();
    await user.dialog.getByRole("option").click();
    await user.answer("Add");
    expect(await chosen).toEqual([jasmine.objectContaining({ entityType: "fab_region", name: "South" })]);
  });

  it("show a script's text as text, and link only to web addresses", async () => {
    await user.page.evaluate(() => void Xrm.Navigation.openAlertDialog({ text: "<b>Hello</b>" }));
    expect(await user.answer()).toBe("<b>Hello</b>");
    await user.page.evaluate(() => Xrm.Navigation.openUrl("javascript:void 0"));
    expect(await user.dialog.getByRole("link").count()).toBe(0);
    expect(await user.answer("Close")).toBe("javascript:void 0");
  });

  it("offer to follow openForm", async () => {
    await user.page.evaluate(() => void Xrm.Navigation.openForm({ entityName: "fab_town" }));
    await user.dialog.getByRole("link", { name: "Open" }).click();
    await user.field("Code").waitFor();
    expect(await user.page.title()).toBe("New Town · Formwright preview");
  });
});
