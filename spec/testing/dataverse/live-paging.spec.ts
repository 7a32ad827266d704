import { SortedList } from "../../../src/testing/dataverse/query/sorted-list.js";
import { account, fetchPath, id, sampleOrg } from "./sample-org.js";

function seeded(seed) {
  return (limit) => (seed = (seed * 48271) % 2147483647) % limit;
}

describe("createDataverse, paging between writes", () => {
  const rows = {
    account: [1, 2, 3].map((number) => ({ accountid: id(number), name: `A${number}`, fax: "in" })),
    contact: Array.from({ length: 30 }, (_, number) => ({
      contactid: id(100 + number),
      lastname: `N${number % 7}`,
      parentcustomerid: account(1 + (number % 3)),
    })),
  };
  const writes = [
    (random) => ["PATCH", `contacts(${id(100 + random(40))})`, { lastname: `N${random(9)}` }],
    (random) => [
      "PATCH",
      `contacts(${id(100 + random(40))})`,
      { "parentcustomerid_account@odata.bind": `/accounts(${id(1 + random(3))})` },
    ],
    (random) => ["DELETE", `contacts(${id(100 + random(40))})`],
    (random) => [
      "PATCH",
      `accounts(${id(1 + random(3))})`,
      { fax: random(3) ? "in" : "out", name: `A${random(9)}`, revenue: random(900) / 100 },
    ],
  ];

  for (const path of [
    "contacts?$orderby=lastname",
    "contacts?$filter=parentcustomerid_account/fax eq 'in'&$orderby=_parentcustomerid_value",
    `accounts(${id(1)})/contact_customer_accounts?$orderby=lastname desc`,
  ]) {
    it(`gives the page that a new run of ${path} would`, async () => {
      const { get, send } = sampleOrg({ rows });
      const random = seeded(7);
      const read = async (url) => (await get(url, { Prefer: "odata.maxpagesize=2" })).json;
      let pages = 0;
      for (let next = (await read(`${path}&$count=true`))["@odata.nextLink"]; next; pages++) {
        for (let count = 0; count < 3; count++) await send(...writes[random(writes.length)](random));
        // Another spelling is another query, of which nothing is remembered.
        const [page, fresh] = [await read(next), await read(`${next}&@unused=${pages}`)];
        expect([page.value, page["@odata.count"]]).toEqual([fresh.value, fresh["@odata.count"]]);
        next = page["@odata.nextLink"];
      }
      expect(pages).toBeGreaterThan(2);
    });
  }

  const parent = (content) =>
    `<link-entity name="account" from="accountid" to="parentcustomerid">${content}</link-entity>`;
  const group = (name) => `<attribute name="${name}" alias="${name}" groupby="true"/>`;
  const measure = (name, method, more = "") =>
    `<attribute name="${name}" alias="${method}" aggregate="${method}" ${more}/>`;
  for (const [kind, content] of [
    ["distinct", '<attribute name="lastname"/><order attribute="lastname"/>'],
    ["distinct", `<attribute name="lastname"/>${parent('<attribute name="fax"/>')}`],
    ["aggregate", `${group("lastname")}${measure("contactid", "count")}<order alias="count" descending="true"/>`],
    ["aggregate", `${group("parentcustomerid")}${group("lastname")}<order alias="parentcustomerid"/>`],
    [
      "aggregate",
      group("lastname") +
        parent(
          measure("name", "min") +
            measure("name", "max") +
            measure("fax", "countcolumn", 'distinct="true"') +
            measure("revenue", "sum") +
            measure("revenue", "avg"),
        ),
    ],
  ]) {
    it(`gives the page that a new run of the ${kind} query ${content} would`, async () => {
      const { get, send } = sampleOrg({ rows });
      const random = seeded(11);
      const read = async (page, note = "") => {
        const fetch = `<fetch ${kind}="true" count="2" page="${page}" returntotalrecordcount="true">`;
        const xml = `${fetch}<entity name="contact" prefilterparametername="${note}">${content}</entity></fetch>`;
        const { json } = await get(fetchPath(xml, "contacts"));
        return [json.value, json["@odata.count"]];
      };
      await read(1);
      for (let turn = 0; turn < 25; turn++) {
        for (let count = 0; count < 2; count++) await send(...writes[random(writes.length)](random));
        // The first page would run it anew, and so would one after the last.
        const [page, fresh] = [await read(2), await read(2, `fresh${turn}`)];
        expect(page).toEqual(fresh);
        expect(page[0]).toHaveSize(2);
      }
    });
  }

  it("follows a hierarchy and a many-to-many that change", async () => {
    const depots = [21, 22, 23, 24].map((number) => ({ fab_depotid: id(number), fab_name: `D${number}` }));
    const { root, get, send } = sampleOrg({
      rows: {
        account: [1, 2, 3, 4, 5].map((n) => ({
          accountid: id(n),
          name: `A${n}`,
          parentaccountid: n > 1 ? account(1) : null,
        })),
        fab_depot: depots,
        fab_account_depot: depots.slice(0, 3).map(({ fab_depotid }) => ({ accountid: id(1), fab_depotid })),
      },
    });
    const pageAfter = async (path, write) => {
      const { json } = await get(path, { Prefer: "odata.maxpagesize=1" });
      await write();
      return (await get(json["@odata.nextLink"])).json.value.map((row) => row.name ?? row.fab_name);
    };
    const under = `accounts?$filter=Microsoft.Dynamics.CRM.Under(PropertyName='accountid',PropertyValue='${id(1)}')`;
    expect(await pageAfter(under, () => send("DELETE", `accounts(${id(4)})/parentaccountid/$ref`))).toEqual([
      "A3",
      "A5",
    ]);

    const links = `accounts(${id(1)})/fab_account_depot`;
    const relink = async () => {
      await send("DELETE", `${links}(${id(22)})/$ref`);
      await send("POST", `${links}/$ref`, { "@odata.id": `${root}/fab_depots(${id(24)})` });
    };
    expect(await pageAfter(links, relink)).toEqual(["D23", "D24"]);
  });
});

describe("a sorted list", () => {
  it("stays in order as blocks split and empty", () => {
    const random = seeded(3);
    const byValue = (left, right) => left - right;
    const plain = Array.from({ length: 600 }, () => random(500));
    const list = new SortedList([...plain], byValue);
    const expectSame = () => {
      expect(list.slice(0, Infinity).join()).toBe(plain.sort(byValue).join());
      expect([list.size, list.count((item) => item < 250)]).toEqual([
        plain.length,
        plain.filter((item) => item < 250).length,
      ]);
      expect(list.slice(500, 30)).toEqual(plain.slice(500, 530));
    };
    for (const [added, removed] of [
      [2500, 0],
      [0, 3100],
      [5, 2],
    ]) {
      for (let count = 0; count < added; count++) list.add(plain[plain.push(random(500)) - 1]);
      for (let count = 0; count < removed; count++) list.remove(plain.splice(random(plain.length), 1)[0]);
      expectSame();
    }
  });
});
