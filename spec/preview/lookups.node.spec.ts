import { readFileSync } from "node:fs";
import { packageFile } from "../../src/project/package-files.js";
import { usePreview } from "./driver.js";
import { FIXTURE, HARBOUR } from "./fixture.js";

describe("the preview's lookups", () => {
  const user = usePreview(FIXTURE);
  const townEntry = () => user.panel("Lookups").getByRole("listitem", { name: "fab_townid" }).textContent();
  beforeEach(() => user.open());

  it("search as one types, and show names as text", async () => {
    expect(await user.offered("Town")).toEqual(
      jasmine.arrayWithExactContents(["<b>O'Hare</b> & Co", "Alder", "Ashby", "Birch"]),
    );
    expect(await user.offered("Town", "as")).toEqual(["Ashby"]);
    expect(await user.search("Town", "*o'h")).toEqual(["<b>O'Hare</b> & Co"]);
    expect(await user.page.getByRole("listbox").innerText()).toContain("<b>O'Hare</b> & Co");
  });

  it("are locked while the script's request is out, and filtered afterwards", async () => {
    const request = user.org.hold("fab_regions");
    await user.pick("Region", "North", { wait: false });
    await request.arrived;
    expect(await user.isLocked("Town")).toBeTrue();
    expect(await townEntry()).toContain("a script disabled it");

    request.release();
    await user.settled();
    expect(await user.isLocked("Town")).toBeFalse();
    expect(await townEntry()).toContain('<condition attribute="fab_code" operator="eq" value="N"/>');
    expect(await user.offered("Town")).toEqual(["Alder", "Ashby", "Birch"]);
  });

  it("show no error while a save waits for their filter, but do for a script's preventDefault", async () => {
    await user.open({ table: "fab_depot", id: HARBOUR });
    await user.page.evaluate(readFileSync(packageFile("dist/webresources/formwright.js"), "utf8"));
    await user.page.evaluate(async () => {
      Xrm.Page.data.entity.addOnSave((context) => window.prevents && context.getEventArgs().preventDefault());
      const tiers = [async () => (await window.answer, { fab_code: "N" })];
      const triggeringAttributes = ["fab_name"];
      await Formwright.filterLookup({
        formContext: Xrm.Page,
        control: "fab_townid",
        tiers,
        triggeringAttributes,
      }).refresh();
      window.answer = new Promise((resolve) => (window.release = resolve));
    });
    await user.type("Name", "Port");
    await user.press("Save");
    expect(await user.notifications()).toEqual(["Not saved: waiting for Town."]);

    await user.page.evaluate(() => (window.prevents = true));
    await user.press("Save");
    expect(await user.notifications()).toContain("Not saved. An OnSave handler called preventDefault().");

    await user.page.evaluate(() => ((window.prevents = false), window.release()));
    await user.panel("Notifications").locator(".notice").first().waitFor({ state: "detached" });
    expect(user.org.rows("fab_depot").map(({ fab_name }) => fab_name)).toContain("Port");
  });

  it("do not count as filtered by an empty filter", async () => {
    await user.page.evaluate(() => {
      const town = Xrm.Page.getControl("fab_townid");
      town.addPreSearch(() => town.addCustomFilter('<filter type="and"/>'));
    });
    await user.offered("Town");
    expect(await townEntry()).toContain("No filter");
  });

  it("fire PreSearch only for a search once the inspector is told so", async () => {
    await user.page.getByLabel("Fire PreSearch after each change").uncheck();
    await user.pick("Region", "South");
    expect(await townEntry()).not.toContain('value="S"');
    await user.offered("Town");
    expect(await townEntry()).toContain('value="S"');
  });

  it("work by keyboard alone", async () => {
    const { keyboard } = user.page;
    await user.field("Region").focus();
    await keyboard.type("nor");
    await keyboard.press("Enter");
    await user.settled();
    expect(await user.valueOf("Region")).toBe("North");

    await keyboard.press("Tab");
    await keyboard.press("ArrowDown");
    await user.settled();
    for (const key of ["ArrowUp", "ArrowUp"]) await keyboard.press(key);
    const active = await user.field("Town").getAttribute("aria-activedescendant");
    expect(await user.page.locator(`[id="${active}"]`).innerText()).toContain("Ashby");
    await keyboard.press("Enter");
    expect(await user.valueOf("Town")).toBe("Ashby");

    await keyboard.type("xyz");
    await keyboard.press("Escape");
    expect(await user.valueOf("Town")).toBe("Ashby");
    await user.type("Town", "");
    expect(await user.page.evaluate(() => Xrm.Page.getAttribute("fab_townid").getValue())).toBeNull();
  });

  it("show the newest search, whichever reply comes last", async () => {
    let release;
    const released = new Promise((resolve) => (release = resolve));
    await user.page.route(/value%3D%22a%25/, async (route) => released.then(() => route.continue()));
    await Promise.all([user.page.waitForRequest(/value%3D%22a%25/), user.field("Town").fill("a")]);
    expect(await user.search("Town", "b")).toEqual(["Birch"]);
    release();
    await user.settled();
    expect(await user.page.getByRole("listbox").getByRole("option").count()).toBe(1);
  });

  it("say why a search failed", async () => {
    await user.page.evaluate(() => {
      const town = Xrm.Page.getControl("fab_townid");
      town.addPreSearch(() => town.addCustomFilter('<filter><condition attribute="nope" operator="null"/></filter>'));
    });
    expect(await user.search("Town")).toEqual([]);
    expect(await user.page.getByRole("alert").textContent()).toContain("nope");
    expect(await user.errors()).toEqual([jasmine.stringContaining("The search of fab_townid failed")]);
  });

  it("can be cleared, and lead to their row's form", async () => {
    await user.open({ table: "fab_depot", id: HARBOUR });
    await user.press("Clear Region");
    await user.press("Save");
    expect(user.org.rows("fab_depot")[0].fab_regionid).toBeNull();
    await user.press("Open Alder");
    expect(await user.valueOf("Code")).toBe("N");
  });

  it("hold several rows of several tables in a party list", async () => {
    await user.open({ table: "email" });
    await user.pick("To", "Harbour");
    await user.pick("To", "Preview User");
    await user.press("Save");
    expect(user.org.rows("email")[0].to.map(({ name }) => name)).toEqual(["Harbour", "Preview User"]);
    await user.press("Remove Harbour");
    await user.press("Save");
    expect(user.org.rows("email")[0].to.map(({ name }) => name)).toEqual(["Preview User"]);
  });
});
