import fc from "fast-check";
import { likeMatcher } from "../../../src/testing/dataverse/query/like.js";
import { BATCH_HEADERS, batch, changeSet, part, statuses } from "./batch-text.js";
import { accountFetch, fetchPath, id, sampleOrg } from "./sample-org.js";

const SEEDED = { seed: 20310309, numRuns: 200 };
const text = fc.string({
  unit: fc.oneof(
    fc.constantFrom(..."'\"%_[]^-&+#;,()<>=/\\ \r\n"),
    fc.string({ unit: "grapheme", minLength: 1, maxLength: 1 }),
  ),
  minLength: 1,
  maxLength: 12,
});
const quoted = (value) => encodeURIComponent(`'${value.replaceAll("'", "''")}'`);
const filterPath = (filter) => `accounts?$filter=${encodeURIComponent(filter)}`;

/** The valid text with a piece cut out, and a piece of itself or some junk put in its place. */
function damaged(valid) {
  const position = fc.nat(valid.length);
  const piece = fc.oneof(
    text,
    position.map((start) => valid.slice(start, start + 9)),
    fc.constant(""),
  );
  return fc
    .tuple(position, fc.nat(9), piece)
    .map(([at, length, put]) => valid.slice(0, at) + put + valid.slice(at + length));
}

describe("createDataverse, its parsers", () => {
  it("find any text again, by equality, inside an expansion, and as an escaped pattern", () =>
    fc.assert(
      fc.asyncProperty(text, async (jobtitle) => {
        const parentcustomerid = { entityType: "account", id: id(1) };
        const { values } = sampleOrg({
          rows: { account: [{ accountid: id(1) }], contact: [{ jobtitle, parentcustomerid }, { parentcustomerid }] },
        });
        const expanded = await values(
          `accounts?$expand=contact_customer_accounts($filter=jobtitle eq ${quoted(jobtitle)};$top=5)`,
          "contact_customer_accounts",
        );
        expect(expanded[0].map((row) => row.jobtitle)).toEqual([jobtitle]);
        expect(
          await values(`contacts?$filter=contains(jobtitle,${quoted(jobtitle.replace(/[%_[]/g, "[$&]"))})`, "jobtitle"),
        ).toEqual([jobtitle]);
      }),
      SEEDED,
    ));

  it("page through any texts in the order of one page", () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.option(text), { maxLength: 8 }),
        fc.constantFrom("asc", "desc"),
        async (names, direction) => {
          const { get, values } = sampleOrg({ rows: { account: [...names, ...names].map((name) => ({ name })) } });
          const path = `accounts?$select=name&$orderby=name ${direction}`;
          const paged = [];
          for (let link = path; link;) {
            const { json } = await get(link, { Prefer: "odata.maxpagesize=3" });
            paged.push(...json.value.map((row) => row.accountid));
            link = json["@odata.nextLink"];
          }
          expect(paged).toEqual(await values(path, "accountid"));
        },
      ),
      { ...SEEDED, numRuns: 50 },
    ));

  it("evaluate any tree of and, or and not as JavaScript does", () => {
    const numbers = [0, 1, 2, 3, 4];
    const { values } = sampleOrg({ rows: { account: numbers.map((revenue) => ({ revenue })) } });
    const OPERATORS = { eq: (a, b) => a === b, ne: (a, b) => a !== b, gt: (a, b) => a > b, le: (a, b) => a <= b };
    const { tree } = fc.letrec((tie) => ({
      tree: fc.oneof(
        { maxDepth: 4 },
        fc
          .tuple(fc.constantFrom(...Object.keys(OPERATORS)), fc.nat(4))
          .map(([name, limit]) => [`revenue ${name} ${limit}`, (n) => OPERATORS[name](n, limit)]),
        tie("tree").map(([source, holds]) => [`not (${source})`, (n) => !holds(n)]),
        fc.tuple(tie("tree"), tie("tree")).map(([a, b]) => [`${a[0]} and ${b[0]}`, (n) => a[1](n) && b[1](n)]),
        fc.tuple(tie("tree"), tie("tree")).map(([a, b]) => [`(${a[0]} or ${b[0]})`, (n) => a[1](n) || b[1](n)]),
      ),
    }));
    return fc.assert(
      fc.asyncProperty(
        tree,
        async ([source, holds]) =>
          void expect(await values(filterPath(source), "revenue"))
            .withContext(source)
            .toEqual(numbers.filter(holds)),
      ),
      SEEDED,
    );
  });

  it("match wildcards as a regular expression would", () => {
    const PIECES = { a: "a", b: "b", "%": ".*", _: ".", "[%]": "%", "[a-b]": "[a-b]", "[^a]": "[^a]" };
    fc.assert(
      fc.property(
        fc.array(fc.constantFrom(...Object.keys(PIECES)), { maxLength: 5 }),
        fc.string({ unit: fc.constantFrom(..."aAbc%"), maxLength: 5 }),
        (pieces, subject) => {
          const oracle = new RegExp(`^${pieces.map((piece) => PIECES[piece]).join("")}$`, "i");
          expect(likeMatcher(pieces.join(""))(subject))
            .withContext(`${pieces.join("")} on ${subject}`)
            .toBe(oracle.test(subject));
        },
      ),
      { ...SEEDED, numRuns: 2000 },
    );
  });

  it("carry any text through a batch", () =>
    fc.assert(
      fc.asyncProperty(text, async (piece) => {
        const { org, send } = sampleOrg({ rows: {} });
        const name = `${piece}\r\n--b1--\r\n`;
        await send("POST", "$batch", batch(changeSet(part("POST", "accounts", { name }, 1))), BATCH_HEADERS);
        expect(org.rows("account")[0].name).toBe(name);
      }),
      SEEDED,
    ));

  const query = (name) => (source) => ["GET", `accounts?${name}=${encodeURIComponent(source)}`];
  for (const [what, valid, request] of [
    [
      "$filter",
      `not contains(name,'a') and (revenue gt 1.5 or contact_customer_accounts/any(c:c/createdon lt 2031-03-09T00:00:00Z)) or Microsoft.Dynamics.CRM.In(PropertyName='fax',PropertyValues=["1"])`,
      query("$filter"),
    ],
    [
      "$expand",
      "primarycontactid($select=lastname),contact_customer_accounts($filter=lastname eq 'a';$orderby=lastname desc;$top=1)",
      query("$expand"),
    ],
    [
      "$apply",
      "filter(fax ne null)/groupby((industrycode),aggregate(revenue with sum as t,$count as n))",
      query("$apply"),
    ],
    [
      "key",
      `fab_row=4,_fab_depotid_value=${id(21)}`,
      (source) => ["PATCH", `fab_bins(${encodeURIComponent(source)})`, {}],
    ],
    [
      "FetchXML",
      '<fetch count="2" page="1"><entity name="account"><order attribute="name"/><filter type="or"><condition attribute="createdon" operator="last-x-days" value="3"/></filter><link-entity name="contact" from="parentcustomerid" to="accountid" alias="c"><attribute name="lastname"/></link-entity></entity></fetch>',
      query("fetchXml"),
    ],
    [
      "batch",
      batch(
        changeSet(part("POST", "accounts", { name: "a" }, 1), part("PATCH", "$1", { fax: "1" }, 2)),
        part("GET", "accounts"),
      ),
      (source) => ["POST", "$batch", source, BATCH_HEADERS],
    ],
  ]) {
    it(`answer a damaged ${what} with a reply, or say that it is not simulated`, async () => {
      const { send } = sampleOrg();
      expect((await send(...request(valid))).status).toBeLessThan(300);
      await fc.assert(
        fc.asyncProperty(damaged(valid), (source) =>
          send(...request(source)).then(
            ({ status }) => status < 500,
            ({ message }) => message.startsWith("not simulated"),
          ),
        ),
        { ...SEEDED, numRuns: 500 },
      );
    });
  }

  describe("at their limits", () => {
    const { get, send } = sampleOrg();
    const nested = (depth, open, middle, close) => open.repeat(depth) + middle + close.repeat(depth);
    const inBatch = async (path) => (await send("POST", "$batch", batch(part("GET", path)), BATCH_HEADERS)).text;

    it("take 500 conditions and no more", async () => {
      const odata = (count) => get(filterPath(Array(count).fill("fax eq '1'").join(" or ")));
      expect([(await odata(500)).outcome, (await odata(501)).outcome]).toEqual(["200", "400 0x8004430C"]);
      const fetchXml = (count) =>
        inBatch(accountFetch(`<filter>${'<condition attribute="fax" operator="null"/>'.repeat(count)}</filter>`));
      expect(statuses(await fetchXml(500))).toEqual([200]);
      expect(await fetchXml(501)).toContain("0x8004430C");
    });

    it("take 15 joins and no more", async () => {
      const expand = (depth) => get(`accounts?${nested(depth, "$expand=parentaccountid(", "$select=name", ")")}`);
      const links = (count) =>
        get(accountFetch('<link-entity name="account" from="accountid" to="accountid"/>'.repeat(count)));
      for (const join of [expand, links])
        expect([(await join(15)).outcome, (await join(16)).outcome]).toEqual(["200", "400 0x8004430D"]);
    });

    it("refuse what is nested past 100 levels", async () => {
      expect((await get(filterPath(nested(99, "(", "fax eq '1'", ")")))).status).toBe(200);
      const replies = [
        await get(`accounts?$filter=${nested(15000, "(", "true", ")")}`),
        await get(filterPath(`${"not ".repeat(5000)}true`)),
        await get(filterPath(`${"parentaccountid/".repeat(101)}fax eq '1'`)),
        await get(accountFetch(nested(1000, "<filter>", "", "</filter>"))),
        await send("POST", "accounts", nested(1000, '{"parentaccountid":', "{}", "}")),
      ];
      for (const { status, json } of replies)
        expect([status, json.error.message]).toEqual([400, jasmine.stringMatching(/nested/)]);
    });

    it("refuse a long URL, allowing twice the length in a batch", async () => {
      const path = (length) => `accounts?$filter=fax eq '${"x".repeat(length)}'`;
      expect((await get(path(33000))).status).toBe(414);
      expect([statuses(await inBatch(path(33000))), statuses(await inBatch(path(66000)))]).toEqual([[200], [414]]);
      expect((await get(`accounts(accountnumber='${"x".repeat(260)}')`)).json.error.message).toContain("Invalid URL");
    });

    it("expand no XML entity", async () => {
      const xml = '<!DOCTYPE fetch [<!ENTITY table "account">]><fetch><entity name="&table;"/></fetch>';
      expect((await get(fetchPath(xml))).outcome).toBe("400 0x80040201");
    });

    it("finish a pattern of many wildcards", () => {
      expect(likeMatcher(`${"%a".repeat(50)}b`)("a".repeat(2000))).toBeFalse();
    });
  });
});
