import { usePreview } from "./driver.js";
import { CLOSED_DEPOT, FIXTURE, HARBOUR } from "./fixture.js";

describe("the preview's form", () => {
  const user = usePreview(FIXTURE);
  const openHarbour = (route = {}) => user.open({ table: "fab_depot", id: HARBOUR, ...route });
  const depot = (name) => user.org.rows("fab_depot").find((row) => row.fab_name === name);

  it("opens a new row of the first form, labelled as a simulation", async () => {
    await user.open();
    expect(await user.page.getByRole("heading", { level: 1 }).textContent()).toBe("New Depot");
    expect(await user.page.getByRole("banner").textContent()).toContain("Simulation");
    expect(await user.page.getByRole("tab").allTextContents()).toEqual(["General", "Fleet"]);
    expect(await user.valueOf("Owner")).toBe("Preview User");
    expect(await user.isLocked("Owner")).toBeTrue();
    expect(await user.errors()).toEqual([]);
  });

  it("loads the form's libraries and their dependencies as classic scripts, and no others", async () => {
    await user.open();
    expect(await user.page.evaluate("[sharedLoads, Object.keys(Fab).sort()]")).toEqual([1, ["Commands", "Depot"]]);
  });

  it("passes over the handlers of another solution's library, with a warning", async () => {
    await user.open();
    await user.page.getByRole("link", { name: "town fab_town" }).click();
    await user.field("Code").waitFor();
    await user.settled();
    expect(await user.warnings()).toEqual([jasmine.stringContaining("other_/town.js is not in this project")]);
    expect(await user.errors()).toEqual([]);
  });

  it("shows a web resource of the project in its place", async () => {
    await user.open({ table: "fab_town" });
    expect(await user.page.frameLocator("[data-control=banner]").locator("p").textContent()).toBe("Welcome to town");
  });

  it("saves first on Refresh, and brings what another user stored", async () => {
    await openHarbour();
    await user.page.evaluate((id) => Xrm.WebApi.updateRecord("fab_depot", id, { fab_seats: 40 }), HARBOUR);
    await user.type("Notes", "Dry");
    await user.press("Refresh");
    expect(await user.valueOf("Seats")).toBe("40");
    expect(depot("Harbour").fab_notes).toBe("Dry");
  });

  it("saves a value of each type, and shows them again after a reload", async () => {
    await user.open();
    const typed = { Name: "Quay", Seats: "7", Notes: "One\nTwo", Opened: "2024-02-29", Inspected: "2024-06-01T09:30" };
    for (const [label, text] of Object.entries({ ...typed, Rent: "10.456" })) await user.type(label, text);
    await user.choose("Kind", "Store");
    await user.field("Heated").check();
    await user.page.getByLabel("Tuesday").check();
    await user.pick("Town", "Birch");
    await user.press("Save");

    expect(depot("Quay")).toEqual(
      jasmine.objectContaining({
        fab_seats: 7,
        fab_rent: 10.46,
        fab_notes: "One\nTwo",
        fab_opened: "2024-02-29",
        fab_kind: 1,
        fab_heated: true,
        fab_days: [2],
        fab_townid: jasmine.objectContaining({ name: "Birch" }),
      }),
    );
    expect(new Date(depot("Quay").fab_inspected)).toEqual(new Date(2024, 5, 1, 9, 30));

    await user.page.reload();
    await user.settled();
    for (const [label, text] of Object.entries(typed)) expect(await user.valueOf(label)).toBe(text);
    expect(await user.saveState()).toBe("Saved");
  });

  it("saves on Ctrl+S with what is still being typed", async () => {
    await openHarbour();
    await user.field("Seats").fill("14");
    await user.page.keyboard.press("Control+s");
    await user.settled();
    expect(depot("Harbour").fab_seats).toBe(14);
  });

  it("keeps what is being typed while a script redraws the form", async () => {
    await user.open();
    await user.field("Name").fill("Half");
    await user.page.evaluate(() => Xrm.Page.ui.setFormNotification("Hello", "INFO", "hello"));
    expect(await user.notifications()).toEqual(["Hello"]);
    expect(await user.valueOf("Name")).toBe("Half");
  });

  it("shows the value that an OnChange handler puts back", async () => {
    await openHarbour();
    await user.page.evaluate(() => {
      for (const name of ["fab_seats", "fab_kind", "fab_townid"]) {
        const attribute = Xrm.Page.getAttribute(name);
        const value = attribute.getValue();
        attribute.addOnChange(() => attribute.setValue(value));
      }
    });
    await user.type("Seats", "1");
    await user.choose("Kind", "Yard");
    await user.pick("Town", "Birch");
    expect(await Promise.all(["Seats", "Kind", "Town"].map(user.valueOf))).toEqual(["12", "1", "Alder"]);
  });

  it("refuses to save without a required value", async () => {
    await user.open();
    await user.press("Save");
    expect(await user.notifications()).toEqual(["Not saved. Required fields must be filled in: Name."]);
    expect(await user.messages("Name")).toEqual(["This field must be filled in."]);
    expect(user.org.rows("fab_depot").length).toBe(2);
  });

  for (const [text, message] of [
    ["1,5", '"1,5" is not a number. Write one like 1234.5.'],
    ["1.5", "Seats takes a whole number, not 1.5."],
    ["501", "Seats takes a number from 0 to 500, not 501."],
  ]) {
    it(`keeps the bad number ${text} in its box, also across tabs, and saves nothing`, async () => {
      await openHarbour();
      await user.type("Name", "Port");
      await user.type("Seats", text);
      await user.selectTab("Fleet");
      await user.press("Save");
      await user.selectTab("General");
      expect(await user.valueOf("Seats")).toBe(text);
      expect(await user.messages("Seats")).toEqual([message]);
      expect(depot("Port")).toBeUndefined();

      await user.type("Seats", "12");
      await user.press("Save");
      expect(depot("Port").fab_seats).toBe(12);
    });
  }

  it("calls a registered handler with its parameters, and shows its notification", async () => {
    await openHarbour();
    await user.type("Seats", "101");
    expect(await user.messages("Seats")).toEqual(["At most 100 seats."]);
    await user.press("Save");
    expect(depot("Harbour").fab_seats).toBe(12);
  });

  it("hides what a script hides, and moves the focus where it says", async () => {
    await openHarbour();
    expect(await user.field("Heated").isVisible()).toBeTrue();
    await user.choose("Kind", "Yard");
    expect(await user.field("Heated").isVisible()).toBeFalse();

    await user.selectTab("Fleet");
    await user.page.evaluate(() => Xrm.Page.getControl("fab_rent").setFocus());
    expect(await user.page.evaluate(() => document.activeElement.id)).toBe("control-fab_rent");
  });

  it("moves between tabs by arrow keys, and lists a subgrid's related rows", async () => {
    await openHarbour();
    await user.page.getByRole("tab", { name: "General" }).press("ArrowRight");
    expect(await user.page.getByRole("tab", { selected: true }).textContent()).toBe("Fleet");
    expect(await user.page.getByRole("rowheader").allTextContents()).toEqual(["Van 1"]);
  });

  it("locks an inactive row, and a read-only form", async () => {
    await user.open({ table: "fab_depot", id: CLOSED_DEPOT });
    expect(await user.isLocked("Name")).toBeTrue();
    await openHarbour({ readOnly: true });
    expect(await user.isLocked("Town")).toBeTrue();
    expect(await user.commands()).not.toContain("Save");
  });

  it("says so when the address names no row or form", async () => {
    await user.open({ table: "fab_depot", id: "nonsense" });
    expect(await user.page.getByRole("alert").textContent()).toContain("no fab_depot with the id nonsense");
    await user.open({ table: "fab_van" });
    expect(await user.page.getByRole("alert").textContent()).toContain("forms/depot.xml of fab_depot");
  });

  it("lists the stored rows after Save & Close, opens one, and resets them", async () => {
    const names = () => user.page.getByRole("rowheader").allTextContents();
    await user.open();
    await user.type("Name", "<i>Quay</i>");
    await user.press("Save & Close");
    await user.page.getByRole("table").waitFor();
    expect(await names()).toEqual(["Harbour", "Old Mill", "<i>Quay</i>"]);
    expect(await user.page.getByRole("row", { name: "Harbour" }).getByRole("cell").allTextContents()).toEqual(
      jasmine.arrayContaining(["North", "Alder", "Store", "Mar 1, 2020"]),
    );

    await Promise.all([user.page.waitForEvent("load"), user.page.getByText("Reset to the sample rows").click()]);
    await user.settled();
    expect(await names()).toEqual(["Harbour", "Old Mill"]);
    await user.page.getByRole("link", { name: "Harbour" }).click();
    expect(await user.valueOf("Town")).toBe("Alder");
  });
});
