import { describe, expect, it } from "vitest";
import { openProject } from "xrm-formwright/project";

const project = await openProject();

const north = { entityType: "fab_region", id: "00000000-0000-4000-8000-000000000001" };
const south = { entityType: "fab_region", id: "00000000-0000-4000-8000-000000000002" };

// The first form to open builds the scripts, which a slow machine takes some seconds for.
describe("The account form", { timeout: 30_000 }, () => {
  it("offers only the depots of the region", async () => {
    const form = await project.openForm("account");
    await form.change("fab_regionid", north);

    const offered = await form.search("fab_depotid");
    expect(offered.map(({ name }) => name)).toEqual(["Harbour", "Hillside"]);
  });

  it("chooses the depot of a region that has only one", async () => {
    const form = await project.openForm("account");
    await form.change("fab_regionid", south);

    expect(form.formContext.getAttribute("fab_depotid")?.getValue()).toMatchObject([{ name: "Old Mill" }]);
  });
});
