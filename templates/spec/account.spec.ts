import { describe, expect, it } from "vitest";
import { createForm } from "xrm-formwright/testing";
import formXml from "../forms/account.xml?raw";
import { onLoad } from "../src/account";
import { createOrganisation } from "./organisation";

const north = { entityType: "fab_region", id: "00000000-0000-4000-8000-000000000001" };
const south = { entityType: "fab_region", id: "00000000-0000-4000-8000-000000000002" };

async function openAccount() {
  const form = createForm({ org: createOrganisation(), table: "account", formXml });
  await form.load(onLoad);
  return form;
}

describe("The account form", () => {
  it("offers only the depots of the region", async () => {
    const form = await openAccount();
    await form.change("fab_regionid", north);

    const offered = await form.search("fab_depotid");
    expect(offered.map(({ name }) => name)).toEqual(["Harbour", "Hillside"]);
  });

  it("chooses the depot of a region that has only one", async () => {
    const form = await openAccount();
    await form.change("fab_regionid", south);

    expect(form.formContext.getAttribute("fab_depotid")?.getValue()).toMatchObject([{ name: "Old Mill" }]);
  });
});
