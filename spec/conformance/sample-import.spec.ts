import { createDataverse, defineTable } from "xrm-formwright/testing";
import example from "../../webresources/examples/mailbox.json";
import incident from "../../webresources/metadata/incident.json";
import { importFile } from "../webresources/email-import.js";
import { readEntityDefinitions } from "./real-data.js";

describe("the sample's e-mail import", () => {
  it("runs on a real organisation's tables, with types generated from the sample's own", async () => {
    const mina = { entityType: "contact", id: "00000000-0000-4000-8000-000000000001" };
    const org = createDataverse({
      // The recorded metadata has no case table.
      metadata: [...readEntityDefinitions(), defineTable("incident", incident)],
      rows: {
        contact: [{ contactid: mina.id, lastname: "Ito", emailaddress1: "mina.ito@kiteworks.example" }],
        opportunity: [{ name: "Fibre", parentcontactid: mina }],
        systemuser: [{ lastname: "Vale", internalemailaddress: "robin@fibre.example" }],
      },
    });
    expect((await importFile(org, example)).split("\n")).toEqual([
      "Accounts: 2 added, 0 refused",
      "Contacts: 1 added, 1 updated, 0 refused",
      "Messages: 3 added, 0 already there, 0 refused",
    ]);
    const { from, regardingobjectid, statuscode } = org.rows("email")[0];
    expect([from[0].id, regardingobjectid.name, statuscode]).toEqual([mina.id, "Fibre", 4]);
  });
});
