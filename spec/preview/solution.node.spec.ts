import { usePreview } from "./driver.js";
import { useSolutionProject } from "./solution-project.js";

describe("the preview of an existing solution", () => {
  const user = usePreview(useSolutionProject());
  const links = (list) => user.page.getByRole("list", { name: list, exact: true }).getByRole("link").allInnerTexts();
  const evaluate = (code) => user.page.evaluate(code);

  async function reloadsAfter(action) {
    await Promise.all([user.page.waitForEvent("load"), action()]);
    await user.settled();
  }

  it("opens a scripted form first, and finds the others by name", async () => {
    await user.open();
    expect([await links("Forms with scripts"), await links("Other forms")]).toEqual([["Summary"], ["Brief", "Region"]]);
    expect(await user.errors()).toEqual([]);
    await user.page.getByRole("searchbox").fill("depot bri");
    expect([await links("Forms with scripts"), await links("Forms")]).toEqual([[], ["Brief"]]);
    await reloadsAfter(() => user.page.getByLabel("Form", { exact: true }).selectOption({ label: "Brief" }));
    expect(await user.field("Kind").count()).toBe(0);
  });

  it("offers a made-up row that fits a lookup's view, and shows rows in a quick view and a subgrid", async () => {
    await user.open();
    const [region] = user.org.rows("fab_region").filter(({ fab_size }) => fab_size === 40);
    expect(region.fab_title).toMatch(/^Made-up/);
    expect(await user.offered("Region")).toEqual([region.fab_title]);
    await user.type("Name", "Quay");
    await user.pick("Region", region.fab_title);
    await user.press("Save");
    expect((await user.page.locator("dl[data-control=RegionCard]").innerText()).split(/\s+/)).toEqual(["Size", "40"]);
    expect(await evaluate('Xrm.Page.ui.quickForms.get("RegionCard").getAttribute("fab_size").getValue()')).toBe(40);

    await user.open({ table: "fab_region", id: region.fab_regionid });
    const row = user.page.locator("[data-control=Depots] tr", { hasText: "Quay" });
    expect((await row.innerText()).trim().split(/\s+/)).toEqual(["Quay", "Yard"]);
  });

  it("takes the user's roles from the config, and switches them and the language", async () => {
    await user.open();
    expect(await user.isLocked("Name")).toBeFalse();
    await reloadsAfter(() => user.page.getByLabel("Remove Depot Manager").click());
    await reloadsAfter(() => user.page.getByLabel("Language").selectOption("1036"));
    expect(await user.isLocked("Name")).toBeTrue();
    expect(await evaluate("Xrm.Utility.getGlobalContext().userSettings.languageId")).toBe(1036);
    expect(await user.page.getByLabel("Genre").innerText()).toContain("Chambre froide");

    await reloadsAfter(() => user.page.getByLabel("Language").selectOption("1033"));
    await user.page.getByLabel("Add a role").fill("Depot Manager");
    await reloadsAfter(() => user.page.getByLabel("Add a role").blur());
    expect(await user.isLocked("Name")).toBeFalse();
  });

  it("keeps a form that is open by its name and its saved row in another language, which the Web API follows", async () => {
    await user.open({ table: "fab_depot", form: "Brief" });
    await user.type("Name", "Wharf");
    await user.press("Save");
    await reloadsAfter(() => user.page.getByLabel("Language").selectOption("1036"));
    expect(await user.field("Name").inputValue()).toBe("Wharf");
    expect(await evaluate("Xrm.Page.ui.formSelector.getCurrentItem().getLabel()")).toBe("Abrégé");
    const query = "?$select=fab_kind&$filter=fab_kind eq 1";
    const { entities } = await evaluate(`Xrm.WebApi.retrieveMultipleRecords("fab_depot", "${query}")`);
    expect(entities[0]["fab_kind@OData.Community.Display.V1.FormattedValue"]).toBe("Chambre froide");
    await reloadsAfter(() => user.page.getByLabel("Language").selectOption("1033"));
  });

  it("gives the place of an error by the script's name, not by its entry in the zip", async () => {
    await user.open();
    await evaluate("void ask(Symbol())");
    const place = user.panel("Problems").locator("[data-place]");
    expect(await place.getAttribute("data-place")).toMatch(/^fab_\/depot\.js:\d+$/);
  });

  it("answers the project's custom APIs, and lists one that nobody answers", async () => {
    await user.open();
    expect(await evaluate('ask("fab_Count")')).toEqual(jasmine.objectContaining({ Count: 3 }));
    expect(await evaluate('ask("fab_Weigh")')).toBe(404);
    await user.panel("Problems").getByText("fab_Weigh").waitFor();
    expect(await user.errors()).toEqual([jasmine.stringContaining('"customApis"')]);
  });

  it("draws an HTML web resource with its context, and lists a page's errors", async () => {
    await user.open();
    const shown = user.page.frameLocator("[data-control=WebResource_map]").getByText("from the form");
    expect(await shown.innerText()).toBe("from the form to Preview User");
    await user.open({ page: "fab_/broken.html" });
    expect(await user.errors()).toEqual([jasmine.stringContaining("fab_/broken.html: nowhere is not defined")]);
  });

  it("runs business rules, and says which one holds a control", async () => {
    await user.open();
    expect(await user.isLocked("Region")).toBeFalse();
    await user.choose("Kind", "Cold store");
    expect(await user.isLocked("Region")).toBeTrue();
    expect(await user.panel("Business rules").innerText()).toMatch(/Cold stores stay put\s+Locks Region\./);
  });

  it("draws a process flow, which moves on once its required steps are filled", async () => {
    await user.open();
    const activeStage = () => user.page.locator("[aria-current=step]").innerText();
    await user.type("Name", "Quay");
    await user.press("Save");
    await user.press("Next stage");
    expect(await activeStage()).toBe("Plan");
    await user.type("Bays", "11");
    await user.press("Next stage");
    expect(await activeStage()).toBe("Build");
    expect(user.org.rows("fab_depot").find(({ fab_name }) => fab_name === "Quay").fab_bays).toBe(11);
  });

  it("goes offline, where the store answers within its limits and nothing else does", async () => {
    const outcomes = () =>
      evaluate(`Promise.allSettled([
        Xrm.WebApi.retrieveMultipleRecords("fab_depot", "?$select=fab_name"),
        Xrm.WebApi.retrieveMultipleRecords("fab_depot", "?$apply=aggregate($count as total)"),
        ask("fab_Count"),
      ]).then((all) => [Xrm.Utility.getGlobalContext().client.isOffline(), ...all.map(({ status }) => status)])`);
    await user.open();
    expect(await outcomes()).toEqual([false, "fulfilled", "fulfilled", "fulfilled"]);
    await user.setOffline(true);
    expect(await outcomes()).toEqual([true, "fulfilled", "rejected", "rejected"]);
    await user.type("Name", "Quay");
    await user.press("Save");
    expect(user.org.rows("fab_depot").map(({ fab_name }) => fab_name)).toContain("Quay");
  });
});
