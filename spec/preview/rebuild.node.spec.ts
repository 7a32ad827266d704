import { cpSync } from "node:fs";
import { startPreview } from "../../src/preview/server/preview.js";
import { useScratchProject } from "../support/scratch-project.js";
import { sharedBrowser, visit } from "./driver.js";
import { FIXTURE } from "./fixture.js";

describe("the preview, when a file is saved,", () => {
  const project = useScratchProject();
  let preview, user;
  const buildErrors = () => user.page.getByRole("alert", { name: "Build errors" });
  const edit = (file, from, to) => project.write({ [file]: project.text(file).replace(from, to) });

  async function start(port = 0) {
    preview = await startPreview({ port, typeCheck: false });
  }
  async function reloadsAfter(action) {
    await Promise.all([user.page.waitForEvent("load"), action()]);
    await user.settled();
  }

  beforeEach(async () => {
    cpSync(FIXTURE, project.folder, { recursive: true });
    await start();
    user = await visit(await sharedBrowser(), preview);
    await user.open();
  });
  afterEach(() => Promise.all([user.page.close(), preview.stop()]));

  it("rebuilds, reloads the open row, and keeps the stored rows", async () => {
    await user.type("Name", "Quay");
    await user.press("Save");
    await reloadsAfter(() => edit("src/depot.js", "At most", "No more than"));
    await user.type("Seats", "101");
    expect(await user.messages("Seats")).toEqual(["No more than 100 seats."]);
    expect(await user.valueOf("Name")).toBe("Quay");
  });

  it("drops what scripts have cached in the tab, which a plain reload keeps", async () => {
    const cached = () => user.page.evaluate(() => sessionStorage.getItem("columns"));
    await user.page.evaluate(() => sessionStorage.setItem("columns", "old"));
    await reloadsAfter(() => user.page.reload());
    expect(await cached()).toBe("old");
    await reloadsAfter(() => edit("metadata/fab_town.json", "Code", "Postcode"));
    expect(await cached()).toBeNull();
  });

  it("offers a new row when the open one went with the old metadata", async () => {
    await user.type("Name", "Quay");
    await user.press("Save");
    await reloadsAfter(() => edit("metadata/fab_town.json", "Code", "Postcode"));
    await reloadsAfter(() => user.page.getByRole("link", { name: "Open a new row" }).click());
    expect(await user.valueOf("Name")).toBe("");
  });

  it("shows build errors over the running form until they are mended", async () => {
    await user.type("Name", "Quay");
    edit("src/depot.js", "onKindChange", "onKindChanged");
    expect(await buildErrors().textContent()).toContain("Fab.Depot.onKindChange is not a function");
    expect(await user.valueOf("Name")).toBe("Quay");
    await reloadsAfter(() => edit("src/depot.js", "onKindChanged", "onKindChange"));
    expect(await buildErrors().count()).toBe(0);
  });

  it("takes new sample rows, and names a wrong one", async () => {
    await reloadsAfter(() => edit("rows.json", "South", "West"));
    expect(await user.offered("Region")).toEqual(["North", "West"]);
    edit("rows.json", "fab_code", "fab_cod");
    expect(await buildErrors().textContent()).toContain(
      'rows.json: rows.fab_region[0]: fab_region has no column "fab_cod"',
    );
  });

  it("says that it has stopped, and comes back, also with a first build that fails", async () => {
    await preview.stop();
    await user.page.getByText("The preview has stopped").waitFor();
    edit("src/depot.js", "export function onLoad(", "export function onLoad((");
    await reloadsAfter(() => start(Number(new URL(preview.url).port)));
    expect(await buildErrors().textContent()).toContain("depot.js");
    await reloadsAfter(() => edit("src/depot.js", "onLoad((", "onLoad("));
    expect(await user.offered("Region")).toEqual(["North", "South"]);
  });
});
