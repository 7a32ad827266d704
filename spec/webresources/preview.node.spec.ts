import { resolve } from "node:path";
import { usePreview } from "../preview/driver.js";

describe("the sample's built scripts in the preview", () => {
  const user = usePreview(resolve("webresources"));
  afterEach(async () => expect([...(await user.errors()), ...(await user.warnings())]).toEqual([]));

  const cases = [
    { county: "Alder", offered: ["Aldermouth"], value: "Aldermouth" },
    { county: "Birch", offered: ["Birch Falls", "Birchgate"], value: "" },
    { county: "Cedar", offered: ["Aldermouth", "Birch Falls", "Birchgate"], value: "" },
  ];
  for (const form of ["forms/lead.xml", "forms/lead-classic.xml"]) {
    for (const { county, offered, value } of cases) {
      it(`lock the locality on ${form} while the reply for ${county} is slow, then offer ${offered}`, async () => {
        await user.open({ table: "lead", form });
        await user.pick("State", "Northmoor");
        const reply = user.org.hold(/fw_localities.*fw_countyid/);
        await user.pick("County", county, { wait: false });
        await reply.arrived;
        expect(await user.isLocked("Locality")).toBeTrue();

        reply.release();
        await user.settled();
        expect(await user.valueOf("Locality")).toBe(value);
        expect(await user.offered("Locality")).toEqual(offered);
      });
    }
  }

  it("show, require and empty the fee by the call type", async () => {
    await user.open({ table: "lead" });
    await user.choose("Call Type", "Installation");
    expect(await user.field("Installation Fee").getAttribute("aria-required")).toBe("true");
    await user.pick("Installation Fee", "Premium installation");
    await user.choose("Call Type", "Enquiry");
    expect(await user.field("Installation Fee").isVisible()).toBeFalse();
    await user.choose("Call Type", "Relocation");
    expect(await user.valueOf("Installation Fee")).toBe("");
  });

  it("refuse a phone number with letters, and have a save wait for the contact's", async () => {
    await user.open({ table: "lead" });
    await user.type("Topic", "Fibre");
    await user.type("Last Name", "O'Brien & <Sons>");
    await user.type("Phone", "ask Pat");
    expect(await user.messages("Phone")).toEqual(["A phone number has no letters."]);
    await user.type("Phone", "");

    const reply = user.org.hold(/contacts.*telephone1/);
    const saved = () => user.org.rows("lead").filter(({ subject }) => subject === "Fibre");
    await user.pick("Existing Contact", "Pat O'Brien & <Sons>", { wait: false });
    await reply.arrived;
    await user.press("Save", { wait: false });
    await user.page.getByText("Not saved: waiting for Phone.").first().waitFor();
    expect(await user.page.getByText("preventDefault").count()).toBe(0);
    expect(saved()).toEqual([]);

    reply.release();
    await user.settled();
    expect(saved().map(({ telephone1 }) => telephone1)).toEqual(["555-0142"]);
  });

  it("cascade through three lookups that only the FormXml configures", async () => {
    await user.open({ table: "account" });
    await user.pick("Country", "Arland");
    expect(await user.offered("State")).toEqual(["Northmoor", "Southvale"]);
    await user.pick("State", "Southvale");
    expect(await user.valueOf("County")).toBe("Dune");
    expect(await user.offered("Locality")).toEqual(["Dunmere", "Sandhaven"]);

    await user.pick("Country", "Belmark");
    expect(await Promise.all(["State", "County", "Locality"].map(user.valueOf))).toEqual([
      "Isle of Wren",
      "Wren",
      "Port Wren",
    ]);
  });

  for (const offline of [false, true]) {
    describe(offline ? "offline" : "online", () => {
      const storedPlace = (table, name) => {
        const row = user.org.rows(table).find((each) => (each.subject ?? each.name) === name);
        return ["fw_stateid", "fw_countyid", "fw_localityid"].map((column) => row?.[column]?.name ?? null);
      };

      /** Picks a row, and clicks Save while the answer about localities is held back. */
      async function saveDuringLock(label, name, whileWaiting) {
        const reply = user.org.hold("fw_localities");
        await user.pick(label, name, { wait: false });
        await reply.arrived;
        expect(await user.isLocked("Locality")).toBeTrue();
        await user.press("Save", { wait: false });
        await user.panel("Notifications").getByText("waiting for Locality").waitFor();
        whileWaiting();
        reply.release();
        await user.settled();
        expect([await user.notifications(), await user.isLocked("Locality")]).toEqual([[], false]);
      }

      it("hold a lead's save until the locality has followed the county", async () => {
        await user.open({ table: "lead" });
        await user.setOffline(offline);
        await user.type("Topic", "Hasty");
        await user.type("Last Name", "Hasty");
        await user.pick("State", "Northmoor");
        await user.pick("County", "Birch");
        await user.pick("Locality", "Birchgate");
        await saveDuringLock("County", "Alder", () => expect(storedPlace("lead", "Hasty")).toEqual([null, null, null]));
        expect(storedPlace("lead", "Hasty")).toEqual(["Northmoor", "Alder", "Aldermouth"]);
      });

      it("hold an account's save until the whole chain has followed the country", async () => {
        await user.open({ table: "account" });
        await user.setOffline(offline);
        await user.type("Account Name", "Hasty");
        await user.pick("Country", "Belmark");
        await user.press("Save");
        const before = ["Isle of Wren", "Wren", "Port Wren"];
        await user.pick("Country", "Arland");
        await saveDuringLock("State", "Southvale", () => expect(storedPlace("account", "Hasty")).toEqual(before));
        expect(storedPlace("account", "Hasty")).toEqual(["Southvale", "Dune", null]);
      });
    });
  }

  it("add a note to the chosen locality", async () => {
    await user.open({ table: "lead" });
    await user.pick("State", "Northmoor");
    await user.pick("County", "Alder");
    await user.press("Add locality note");
    expect(await user.answer()).toBe("The note was added to Aldermouth.");
    expect(user.org.rows("annotation").map((note) => note.objectid.name)).toEqual(["Aldermouth"]);
  });

  it("import the example file once, however often it is picked", async () => {
    await user.open({ rows: "email" });
    for (const counts of ["3 added, 0 already there", "0 added, 3 already there"]) {
      await user.pickFile("Import e-mail", resolve("webresources/examples/mailbox.json"));
      expect(await user.answer()).toContain(`Messages: ${counts}, 0 refused`);
      expect(await user.page.getByRole("rowheader").count()).toBe(3);
    }
  });
});
