import { importFile, message, party, person } from "./email-import.js";
import { createOrg } from "./sample.js";

describe("the e-mail import's file", () => {
  const TEXT = JSON.stringify([message("m1", { subject: "Café 😀" })]);
  const utf16 = (text, littleEndian) => {
    const view = new DataView(new ArrayBuffer(text.length * 2));
    text.split("").forEach((unit, index) => view.setUint16(index * 2, unit.charCodeAt(0), littleEndian));
    return new Uint8Array(view.buffer);
  };
  let org;
  beforeEach(() => (org = createOrg()));

  const readable = {
    "UTF-8 with a byte-order mark": `\ufeff${TEXT}`,
    "UTF-16 LE": utf16(`\ufeff${TEXT}`, true),
    "UTF-16 BE": utf16(`\ufeff${TEXT}`, false),
    "UTF-16 LE without a mark": utf16(TEXT, true),
    "UTF-16 BE without a mark": utf16(TEXT, false),
    "a message with nothing but a subject": [{ subject: "Café 😀", date: null, to: null, cc: [{ name: "Al" }, {}] }],
    "capitalised names, and a party outside a list": {
      Messages: [{ Id: 7, Subject: "Café 😀", From: party("a@b.example") }],
    },
    "the same message twice": [...JSON.parse(TEXT), ...JSON.parse(TEXT)],
  };
  for (const [kind, file] of Object.entries(readable)) {
    it(`can hold ${kind}`, async () => {
      await importFile(org, file);
      expect(org.rows("email").map((row) => row.subject)).toEqual(["Café 😀"]);
    });
  }

  for (const date of [
    "2031-03-09T13:30:00Z",
    "2031-03-09T13:30:00.000Z",
    "2031-03-09T14:30+01:00",
    "2031-03-09 08:00:00 -0530",
    1930829400,
    "1930829400",
  ]) {
    it(`can give a date as ${JSON.stringify(date)}`, async () => {
      await importFile(org, [message("m1", { date })]);
      expect(org.rows("email")[0].actualend).toBe("2031-03-09T13:30:00Z");
    });
  }

  it("can give a day alone, which is the user's", async () => {
    await importFile(org, [message("m1", { date: "2031-03-09" })]);
    expect(new Date(org.rows("email")[0].actualend)).toEqual(new Date(2031, 2, 9));
  });

  const second = (more) => [message("m1"), message("m2", more)];
  const unclear = [
    ...["03/09/2031", "2031-03-09T13:30:00", "2031-02-30", "2031-03-09T25:00Z", 1930829400000, 20310309].map((date) => [
      second({ date }),
      "messages[1].date is neither Unix seconds nor an ISO date",
    ]),
    [second({ id: "m1" }), "messages[1].id is also another message's: m1"],
    [second({ id: 2 ** 60 }), "messages[1].id must be text in quotes"],
    [second({ subject: ["Hello"] }), "messages[1].subject must be text in quotes"],
    [second({ to: [party("a@b.example; c@b.example")] }), "messages[1].to[0].email is not one e-mail address"],
    [second({ to: ["a@b.example"] }), "messages[1].to[0] has none of name, email"],
    [second({ from: [party("a@b.example"), party("c@b.example")] }), "messages[1].from has several senders"],
    [
      { contacts: [person("Lund", "info@b.example"), person("Ito", "INFO@b.example")] },
      "contacts[1] shares info@b.example",
    ],
    [[person("Lund", "al@b.example")], "messages[0] has none of id, subject"],
    [{ data: [] }, "The file has none of messages, contacts"],
    ["", "mail.json is not valid JSON"],
    [
      Uint8Array.from('[{"subject":"Café"}]', (character) => character.charCodeAt(0)),
      "mail.json is neither UTF-8 nor UTF-16",
    ],
  ];
  for (const [index, [file, problem]] of unclear.entries()) {
    it(`is refused before any request (${index}): ${problem}`, async () => {
      expect(await importFile(org, file)).toContain(problem);
      expect(org.requests).toEqual([]);
    });
  }

  it("has its first 20 problems named at once", async () => {
    const lines = (await importFile(org, Array(25).fill({ date: "soon" }))).split("\n");
    expect([lines[0], lines.length, lines.at(-1)]).toEqual(["Nothing was imported.", 22, "And 5 more."]);
  });
});
