import { createClient } from "xrm-formwright";
import { createDataverse, defineTable } from "xrm-formwright/testing";

describe("an email's sender", () => {
  it("can be a contact, although the platform's metadata lists only users and queues", async () => {
    const from = { type: "partylist", target: "systemuser" };
    const to = { type: "partylist", target: ["contact", "systemuser"] };
    const email = defineTable("email", { activity: true, columns: { from, to } });
    const org = createDataverse({ url: "https://sender.example", metadata: [email, defineTable("contact")] });
    const api = createClient({ url: org.url, fetch: org.fetch });

    const contact = await api.create("contact", { lastname: "Ito" });
    await api.create("email", { from: [contact] });
    expect(org.rows("email")[0].from).toEqual([{ ...contact, name: "Ito" }]);
  });
});
