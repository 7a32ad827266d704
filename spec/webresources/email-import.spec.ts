import { createClient } from "xrm-formwright";
import example from "../../webresources/examples/mailbox.json";
import { importFile, message, party, person } from "./email-import.js";
import { run } from "../../webresources/src/email-import/command.js";
import { createOrg, openForm } from "./sample.js";

describe("the e-mail import", () => {
  const { objectContaining: having } = jasmine;
  const MINA = "mina.ito@kiteworks.example";
  const ROBIN = "robin@fibre.example";
  let org;
  const contact = (firstname) => org.rows("contact").find((row) => row.firstname === firstname);
  const named = (lastname) => org.rows("contact").filter((row) => row.lastname === lastname);
  const everything = () => ["account", "contact", "email"].map((table) => org.rows(table));
  const creating =
    (set, text = "") =>
    (request) =>
      request.method === "POST" && request.url.endsWith(`/${set}`) && JSON.stringify(request.body).includes(text);
  beforeEach(() => (org = createOrg()));

  it("ends with the counts", async () => {
    expect((await importFile(org, example)).split("\n")).toEqual([
      "Accounts: 1 added, 0 refused",
      "Contacts: 1 added, 1 updated, 0 refused",
      "Messages: 3 added, 0 already there, 0 refused",
    ]);
  });

  it("still works after a cancel that the picker never answers", async () => {
    const form = await openForm({ org, table: "email", columns: ["subject"] });
    spyOn(form.Xrm.Device, "pickFile").and.returnValue(new Promise(() => {}));
    await form.run(() => void run());
    expect(await importFile(org, [message("m1")])).toContain("Messages: 1 added");
  });

  it("does nothing when the user cancels", async () => {
    await importFile(org, null, (form) => expect(form.dialogs.map(({ type }) => type)).toEqual(["pickFile"]));
    expect(org.requests).toEqual([]);
  });

  describe("of contacts", () => {
    it("finds a stored one in any letter case, and blanks nothing", async () => {
      await importFile(org, { contacts: [person("Ito-Lee", MINA.toUpperCase(), { given_name: "", job_title: null })] });
      expect(named("Ito-Lee")).toEqual([
        having({ firstname: "Mina", jobtitle: "Buyer", emailaddress1: "Mina.Ito@kiteworks.example" }),
      ]);
    });

    it("adds addresses and numbers beside the stored ones, and finds the contact by any", async () => {
      await importFile(org, {
        contacts: [{ emails: [party("mina@gmail.com"), party(MINA)], phone_numbers: [{ number: "555 01" }] }],
      });
      await importFile(org, {
        contacts: [person("Ito", "mina@gmail.com", { phone_numbers: [{ number: "555 02" }, { number: "55501" }] })],
      });
      expect(contact("Mina")).toEqual(
        having({ emailaddress2: "mina@gmail.com", telephone1: "555 01", telephone2: "555 02", telephone3: null }),
      );
    });

    it("says so when the contact from an earlier import has lost the address", async () => {
      await importFile(org, { contacts: [person("Old", "desk@gmail.com")] });
      const api = createClient({ url: org.url, fetch: org.fetch });
      await api.update("contact", named("Old")[0].contactid, { emailaddress1: "old@gmail.com" });
      const report = await importFile(org, { contacts: [person("New", "desk@gmail.com")] });
      expect(report).toContain("Contact desk@gmail.com: not added, since another import made a contact");
    });

    it("makes one row of a contact that is listed twice", async () => {
      await importFile(org, {
        contacts: [person("Lund", "al@lund.example"), person("", "AL@lund.example", { job_title: "Cook" })],
      });
      expect(named("Lund")).toEqual([having({ jobtitle: "Cook" })]);
    });

    it("says what it had no place for", async () => {
      const emails = ["a", "b", "c", "d"].map((name) => party(`${name}@gmail.com`));
      const report = await importFile(org, { contacts: [{ surname: "Lund" }, { emails }] });
      expect(report).toContain("Contact contacts[0]: left out, since it has no e-mail address.");
      expect(report).toContain("Contact contacts[1]: no column is free for d@gmail.com.");
    });

    it("gives colleagues one account, and a free-mail address none", async () => {
      const addresses = ["a@lund.example", "b@LUND.example", "c@gmail.com", "d@yahoo.co.uk", "e@mail.lund.example"];
      await importFile(org, { contacts: addresses.map((address) => person("Lund", address)) });
      const companies = named("Lund").map((row) => row.parentcustomerid?.name);
      expect(companies).toEqual(["lund.example", "lund.example", undefined, undefined, "mail.lund.example"]);
    });

    it("takes the account whose website is the domain, and not one that only contains it", async () => {
      await importFile(org, { contacts: [person("Lund", "a@kiteworks.example"), person("Lund", "b@works.example")] });
      expect(named("Lund").map((row) => row.parentcustomerid.name)).toEqual(["Kite Works", "works.example"]);
    });

    it("keeps a stored company", async () => {
      await importFile(org, { contacts: [{ emails: [party("mina@lund.example"), party(MINA)] }] });
      expect(org.rows("account")).toEqual([having({ accountid: contact("Mina").parentcustomerid.id })]);
    });
  });

  describe("of messages", () => {
    const regardingOf = async (more) => {
      await importFile(org, [message("m1", more)]);
      return org.rows("email")[0].regardingobjectid?.name;
    };

    it("links users and contacts, and keeps other parties as addresses", async () => {
      const parties = {
        from: [party(MINA)],
        to: [party(ROBIN)],
        cc: [party("al@lund.example")],
        bcc: [party("kim@else.example")],
      };
      await importFile(org, { messages: [message("m1", parties)], contacts: [person("Lund", "al@lund.example")] });
      const rows = org.rows("activityparty").filter((row) => row.addressused);
      expect(rows.map((row) => [row.participationtypemask, row.partyid?.name, row.addressused])).toEqual([
        [1, "Mina Ito", MINA],
        [2, "Robin Vale", ROBIN],
        [3, "Lund", "al@lund.example"],
        [4, undefined, "kim@else.example"],
      ]);
    });

    it("closes a user's as sent, and another's as received", async () => {
      await importFile(org, [message("out", { from: [party(ROBIN)] }), message("in")]);
      expect(org.rows("email")).toEqual([
        having({ directioncode: true, statuscode: 3 }),
        having({ directioncode: false, statuscode: 4 }),
      ]);
    });

    it("regards the sender's only open opportunity", async () => {
      expect(await regardingOf({ from: [party(MINA)] })).toBe("Fibre for the workshop");
    });

    it("regards the recipient's only open case, when the sender is no contact", async () => {
      expect(await regardingOf({ from: [party(ROBIN)], to: [party("ken@kiteworks.example")] })).toBe(
        "Router keeps restarting",
      );
    });

    for (const [statecode, title, expected] of [
      [0, "regards nothing when two are open", undefined],
      [1, "passes over a closed case", "Fibre for the workshop"],
    ]) {
      it(title, async () => {
        const primarycontactid = { entityType: "contact", id: contact("Mina").contactid };
        org = createOrg({ incident: [{ title: "Late bill", primarycontactid, statecode }] });
        expect(await regardingOf({ from: [party(MINA)] })).toBe(expected);
      });
    }

    it("cuts a subject to the column's length, between characters", async () => {
      await importFile(org, [
        message("m1", { subject: "x".repeat(401) }),
        message("m2", { subject: `${"x".repeat(399)}😀` }),
      ]);
      expect(org.rows("email").map((row) => row.subject)).toEqual(["x".repeat(400), "x".repeat(399)]);
    });

    it("keeps a snippet as text in the HTML description", async () => {
      await importFile(org, [message("m1", { snippet: "O'Brien & <Sons>\nHello" })]);
      expect(org.rows("email")[0].description).toBe("O'Brien &amp; &lt;Sons><br>Hello");
    });

    it("gives the reason for a refusal, and saves the rest", async () => {
      org.failNext({ status: 400, message: "A plug-in said no." }, creating("emails", "About m2"));
      const report = await importFile(org, [message("m1"), message("m2"), message("m3")]);
      expect(report).toMatch(/Messages: 2 added, 0 already there, 1 refused\nMessage m2: A plug-in said no\.$/);
    });
  });

  describe("repeated", () => {
    it("changes nothing", async () => {
      await importFile(org, example);
      const before = everything();
      expect(await importFile(org, example)).toContain("Messages: 0 added, 3 already there, 0 refused");
      expect(everything()).toEqual(before);
    });

    it("knows a message without an id by its content", async () => {
      await importFile(org, [{ subject: "One" }]);
      await importFile(org, [{ subject: "Two" }, { subject: "One" }]);
      expect(org.rows("email").map((row) => row.subject)).toEqual(["One", "Two"]);
    });

    const steps = {
      accounts: creating("accounts"),
      contacts: creating("contacts"),
      messages: creating("emails"),
      closing: /PATCH .*\/emails/,
    };
    for (const [step, request] of Object.entries(steps)) {
      for (const afterCommit of [false, true]) {
        it(`finishes what a failure ${afterCommit ? "after" : "before"} a write of ${step} left undone`, async () => {
          org.failNext({ status: 500, message: "Broken", afterCommit }, request);
          expect(await importFile(org, example)).toContain("Broken");
          await importFile(org, example);
          expect(everything().map((rows) => rows.length)).toEqual([2, 5, 3]);
          expect(org.rows("email").map((row) => row.statecode)).toEqual([1, 1, 1]);
          expect(org.rows("email")).toContain(having({ from: [having({ name: "Zoë Marsh" })] }));
          expect(contact("Zoë").parentcustomerid.name).toBe("harbourcafe.example");
        });
      }
    }

    it("duplicates nothing that another import saved after this one looked", async () => {
      await importFile(org, example);
      const file = { messages: [example.messages[2]], contacts: [example.contacts[1]] };
      const fetch = org.fetch;
      spyOn(org, "fetch").and.callFake((url, init) =>
        /\/(accounts|contacts|emails)\?/.test(url) ? Promise.resolve(Response.json({ value: [] })) : fetch(url, init),
      );
      expect(await importFile(org, file)).toMatch(
        /Messages: 0 added, 1 already there, 0 refused\n[^\n]*another import made a contact[^\n]*$/,
      );
      expect(org.requests.flatMap(({ parts = [] }) => parts).filter(({ status }) => status === 412)).toHaveSize(3);
      expect(everything().map((rows) => rows.length)).toEqual([2, 5, 3]);
    });
  });

  it("takes at most 15 requests for 500 messages from 500 companies, and shows its progress", async () => {
    const addresses = Array.from({ length: 500 }, (_, index) => `first.last@company-${index}.example`);
    const contacts = addresses.map((address) => person("Lund", address));
    const messages = addresses.map((address) =>
      message(address, { from: [party(address)], to: [party(ROBIN)], cc: [party(`cc.${address}`)] }),
    );
    const report = await importFile(org, { messages, contacts }, (form) =>
      expect(form.progressMessages).toContain("Saving messages: 250 of 500"),
    );
    expect(report).toMatch(/^Accounts: 500 added.*\nContacts: 500 added.*\nMessages: 500 added.*$/);
    expect(org.requests.length).toBeLessThanOrEqual(15);
  });
});
