import sampleRows from "../../webresources/rows.json";
import { importFile, message, party, person } from "./email-import.js";
import { createOrg } from "./sample.js";

describe("the e-mail import tells apart", () => {
  const [KIM, OFFICE] = ["kim@a.example", "office@a.example"];
  const called = (given_name, ...addresses) => ({ given_name, surname: "Lund", emails: addresses.map(party) });
  let org;
  const lunds = () => org.rows("contact").filter(({ lastname }) => lastname === "Lund");
  const names = () => lunds().map(({ firstname }) => firstname);
  const store = (...contacts) =>
    (org = createOrg({ contact: [...sampleRows.contact, ...contacts.map((row) => ({ lastname: "Lund", ...row }))] }));

  describe("people who share a stored contact's addresses", () => {
    beforeEach(() => store({ firstname: "Kim", emailaddress1: KIM, emailaddress2: OFFICE }));

    for (const [kind, contacts] of Object.entries({
      "after its owner": [called("Kim", KIM), called("Jo", OFFICE)],
      "before its owner": [called("Jo", OFFICE), called("Kim", KIM)],
      "with its main address": [called("Jo", KIM), called("Kim", OFFICE)],
      "without its owner": [called("Jo", OFFICE, "jo@a.example")],
      "with only its main address": [called("Jo", KIM)],
      "with its main address as a second one": [called("Jo", "jo@a.example", KIM)],
      "beside a third": [called("Al", KIM), called("Jo", OFFICE)],
    })) {
      it(`and renames nobody for one ${kind}, also the second time`, async () => {
        for (let time = 0; time < 2; time++) {
          expect(await importFile(org, { contacts })).toContain("Jo Lund is left out, since a contact of another name");
          expect(lunds()).toEqual([jasmine.objectContaining({ firstname: "Kim", emailaddress3: null })]);
        }
      });
    }

    it("but takes a new first name that comes with all its addresses", async () => {
      await importFile(org, { contacts: [called("Kimberly", KIM, OFFICE)] });
      expect(names()).toEqual(["Kimberly"]);
    });

    it("but takes a new surname under the same first name", async () => {
      await importFile(org, { contacts: [{ ...called("Kim", KIM), surname: "Berg" }] });
      expect(org.rows("contact").find(({ firstname }) => firstname === "Kim").lastname).toBe("Berg");
    });
  });

  for (const [address, given_name, surname] of [
    [OFFICE, "Jo", "Lund"],
    [OFFICE, "Jo", "Berg"],
    [OFFICE, "Kim", "Berg"],
    [OFFICE, "Kimberly", "Lund"],
    [OFFICE, undefined, "Berg"],
    ["skimming@a.example", undefined, "Berg"],
    ["lund@a.example", "Kit", "Lund"],
    [KIM, "Jo", "Lund"],
  ]) {
    it(`Kim Lund, stored with only ${address}, from ${given_name ?? "a"} ${surname} there`, async () => {
      store({ firstname: "Kim", emailaddress1: address });
      for (let time = 0; time < 2; time++) {
        const report = await importFile(org, { contacts: [{ given_name, surname, emails: [party(address)] }] });
        expect(report).toContain(`${surname} is left out, since a contact of another name has ${address}`);
        expect(names()).toEqual(["Kim"]);
      }
    });
  }

  it("stored contacts who share a mailbox, by their names", async () => {
    const stored = (firstname, year) => ({ firstname, emailaddress1: OFFICE, createdon: `${year}-01-01T00:00:00Z` });
    store(stored("Kim", 2020), stored("Jo", 2021));
    const report = await importFile(org, { contacts: [{ ...called("Jo", OFFICE), job_title: "Buyer" }] });
    expect(report).not.toContain(OFFICE);
    expect(lunds().map(({ firstname, jobtitle, emailaddress2 }) => [firstname, jobtitle, emailaddress2])).toEqual([
      ["Kim", null, null],
      ["Jo", "Buyer", null],
    ]);
  });

  it("the addresses that were typed into one column", async () => {
    store({ firstname: "Kim", emailaddress1: `${OFFICE}; Kim Lund <${KIM}>` });
    await importFile(org, { contacts: [{ ...called("Kim", KIM), job_title: "Buyer" }] });
    expect(lunds()).toEqual([jasmine.objectContaining({ jobtitle: "Buyer", emailaddress2: null })]);
  });

  it("a contact without a first name from a person of another surname", async () => {
    store({ emailaddress1: OFFICE });
    await importFile(org, { contacts: [{ ...called("Jo", OFFICE), surname: "Berg" }] });
    expect(names()).toEqual([null]);
  });

  it("two contacts whose addresses one person lists", async () => {
    store({ firstname: "Kim", emailaddress1: KIM }, { firstname: "Jo", emailaddress1: OFFICE });
    const report = await importFile(org, { contacts: [called("Jo", KIM, OFFICE)] });
    expect(report).toContain(`${KIM} stays with another contact`);
    expect(lunds().map((row) => [row.firstname, row.emailaddress2])).toEqual([
      ["Kim", null],
      ["Jo", null],
    ]);
  });

  it("new people whom a nameless entry joins", async () => {
    store();
    const contacts = [called("Kim", KIM), { emails: [party(KIM), party(OFFICE)] }, called("Jo", OFFICE)];
    expect(await importFile(org, { contacts })).toContain("Jo Lund is left out");
    expect(names()).toEqual(["Kim"]);
  });

  describe("messages with one id, in two files,", () => {
    const first = message("m1", {
      date: "2031-03-09T13:30:00.500Z",
      snippet: "a < b",
      to: [party("robin@fibre.example")],
    });
    beforeEach(() => importFile(store(), [first]));

    for (const change of [{ subject: "Other" }, { snippet: "Other" }, { date: "2031-03-10" }, { to: [party(KIM)] }]) {
      it(`by ${Object.keys(change)}`, async () => {
        expect(await importFile(org, [{ ...first, ...change }])).toMatch(
          /0 added, 0 already there, 1 refused\nMessage m1: not added, since another message has this id\.$/,
        );
      });
    }

    it("but knows the same one", async () => {
      expect(await importFile(org, [first])).toMatch(/0 added, 1 already there, 0 refused$/);
    });
  });

  it("a party without an email from no party", async () => {
    const report = await importFile(store(), [message("m1", { from: [{ name: "Kim" }], cc: [{ address: KIM }] })]);
    expect(report).toContain('messages[0].from[0] (Kim): left out, since it has no "email".');
    expect(report).toContain(`messages[0].cc[0] (${KIM}): left out`);
  });

  for (const spelling of [
    `'${KIM}'`,
    `"${KIM}"`,
    `MAILTO:${KIM}?subject=Hi`,
    `Kim <${KIM}>`,
    `'mailto:${KIM}'`,
    `<${KIM}>`,
    ...[";", ".", "'", ",", "\u00a0"].map((end) => KIM + end),
    `\u200b${KIM}`,
    `\u202a${KIM}\u202c`,
    "kim@\u00ada.example",
  ]) {
    it(`no two contacts in ${spelling} and ${KIM}, in the file or stored`, async () => {
      await importFile(store(), { contacts: [person("Lund", KIM), person("Lund", spelling)] });
      expect(lunds().map((row) => [row.emailaddress1, row.emailaddress2])).toEqual([[KIM, null]]);
      expect(org.rows("account").map(({ name }) => name)).toEqual(["Kite Works", "a.example"]);

      await importFile(store({ emailaddress1: spelling }), { contacts: [person("Lund", KIM)] });
      expect(lunds().map((row) => [row.emailaddress1, row.emailaddress2])).toEqual([[spelling, null]]);
    });
  }
});
