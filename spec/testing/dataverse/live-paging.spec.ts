import { SortedList } from "../../../src/testing/dataverse/query/sorted-list.js";
import { account, id, sampleOrg } from "./sample-org.js";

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
    (random) => ["PATCH", `accounts(${id(1 + random(3))})`, { fax: random(3) ? "in" : "out", name: `A${random(9)}` }],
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
