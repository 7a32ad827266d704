import * as Formwright from "xrm-formwright";
import formXml from "../../webresources/forms/account.xml";
import { chosen, offered, openForm } from "./sample.js";

describe("the sample's Account form, which has no script of its own,", () => {
  const open = () => openForm({ table: "account", formXml, scripts: { Formwright } });

  it("filters each level by the one above", async () => {
    const form = await open();
    await form.pick("fw_countryid", "Arland");
    expect(await offered(form, "fw_stateid")).toEqual(["Northmoor", "Southvale"]);
    await form.pick("fw_stateid", "Northmoor");
    expect(await offered(form, "fw_countyid")).toEqual(["Alder", "Birch", "Cedar"]);
  });

  it("takes a parameter in quotes too", async () => {
    const quoted = `'{ "control": "fw_stateid", "tiers": [{ "fw_countryid": "fw_countryid" }] }'`;
    const xml = formXml.replace(/parameters='[^']*'/, `parameters="${quoted.replaceAll('"', "&quot;")}"`);
    const form = await openForm({ table: "account", formXml: xml, scripts: { Formwright } });
    await form.pick("fw_countryid", "Belmark");
    expect([await offered(form, "fw_stateid"), chosen(form, "fw_stateid")]).toEqual([["Isle of Wren"], null]);
  });

  it("fills in every level that has one row", async () => {
    const form = await open();
    await form.pick("fw_countryid", "Belmark");
    expect(chosen(form, "fw_localityid")).toBe("Port Wren");
  });
});
