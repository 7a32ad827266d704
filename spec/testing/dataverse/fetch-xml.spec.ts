import { ALL_ANNOTATIONS, accountFetch, fetchPath, id, sampleOrg } from "./sample-org.js";

const COOKIE = "@Microsoft.Dynamics.CRM.fetchxmlpagingcookie";
const MORE = "@Microsoft.Dynamics.CRM.morerecords";

describe("createDataverse, FetchXML", () => {
  let get, values;
  beforeEach(() => ({ get, values } = sampleOrg()));

  const link = (attributes, content = '<attribute name="lastname"/>') =>
    `<link-entity name="contact" from="parentcustomerid" to="accountid" ${attributes}>${content}</link-entity>`;
  const rowsOf = async (path) => (await get(path)).json.value.map(({ "@odata.etag": _, ...row }) => row);

  it("leaves out empty columns, and names lookups as OData does unless they have an alias", async () => {
    const attributes = '<attribute name="primarycontactid"/><attribute name="parentaccountid" alias="parent"/>';
    expect(await rowsOf(accountFetch(attributes, 'top="2"'))).toEqual([
      { name: "Kite", _primarycontactid_value: id(11), accountid: id(1) },
      { name: "R&D 100%", parent: id(1), accountid: id(2) },
    ]);
    const { json } = await get(accountFetch(attributes), ALL_ANNOTATIONS);
    expect(json.value[1]["parent@OData.Community.Display.V1.AttributeName"]).toBe("parentaccountid");
  });

  it("joins", async () => {
    expect(await values(accountFetch(link("")), "contact1.lastname")).toEqual(["Ito", "O'Neil", "Berg"]);
    expect(await values(accountFetch(link('link-type="outer" alias="c"')), "c.lastname")).toEqual([
      "Ito",
      "O'Neil",
      "Berg",
      undefined,
    ]);
    expect(await values(accountFetch(link('link-type="exists"', "")), "name")).toEqual(["Kite", "R&D 100%"]);
    expect(await values(accountFetch(link('link-type="matchfirstrowusingcrossapply"')), "lastname")).toEqual([
      "Ito",
      "Berg",
    ]);
    expect(await values(accountFetch(link("", ""), 'distinct="true"'), "name")).toEqual(["Kite", "R&D 100%"]);
  });

  it("tests a link's own filter in the join, and entityname after it", async () => {
    const outer = link(
      'link-type="outer" alias="c"',
      '<filter><condition attribute="lastname" operator="eq" value="Berg"/></filter>',
    );
    expect(await values(accountFetch(outer), "accountid")).toEqual([1, 2, 3].map(id));
    const unmatched = '<filter><condition entityname="c" attribute="contactid" operator="null"/></filter>';
    expect(await values(accountFetch(unmatched + outer), "accountid")).toEqual([1, 3].map(id));
  });

  it("joins through an intersect table", async () => {
    const sample = sampleOrg();
    await sample.send("POST", `accounts(${id(2)})/fab_account_depot/$ref`, {
      "@odata.id": `${sample.root}/fab_depots(${id(21)})`,
    });
    const depots = `<link-entity name="fab_account_depot" from="accountid" to="accountid" intersect="true">
      <link-entity name="fab_depot" from="fab_depotid" to="fab_depotid" alias="d"><attribute name="fab_name"/></link-entity></link-entity>`;
    expect(await sample.values(accountFetch(depots), "d.fab_name")).toEqual(["North"]);
  });

  it("orders choices by label, unless told otherwise", async () => {
    const order = '<order attribute="industrycode"/>';
    expect(await values(accountFetch(order), "accountid")).toEqual([3, 2, 1].map(id));
    expect(await values(accountFetch(order, 'useraworderby="true"'), "accountid")).toEqual([3, 1, 2].map(id));
  });

  it("gives 7 rows in three pages of 3", async () => {
    const sample = sampleOrg({ rows: { account: [..."gfedcba"].map((letter) => ({ name: `${letter}"<&\n` })) } });
    const pages = [];
    for (let cookie = ""; cookie !== undefined;) {
      const attributes = `count="3" page="${pages.length + 1}" paging-cookie="${cookie.replace(/[&<"]/g, (c) => `&#${c.charCodeAt(0)};`)}"`;
      const { json } = await sample.get(accountFetch('<order attribute="name"/>', attributes), ALL_ANNOTATIONS);
      pages.push(json.value.map(({ name }) => name[0]).join(""));
      cookie = json[MORE] && decodeURIComponent(decodeURIComponent(/pagingcookie="(.*?)"/.exec(json[COOKIE])[1]));
    }
    expect(pages).toEqual(["abc", "def", "g"]);
  });

  it("pages by number alone when ordered on a linked column", async () => {
    const ordered = link('alias="c"', '<attribute name="lastname"/><order attribute="lastname"/>');
    const { json } = await get(accountFetch(ordered, 'count="1" page="2"'), ALL_ANNOTATIONS);
    expect([json.value[0]["c.lastname"], json[MORE], json[COOKIE]]).toEqual([
      "Ito",
      true,
      '<cookie pagenumber="3" istracking="False" />',
    ]);
  });

  it("sends paging annotations only when asked", async () => {
    expect(Object.keys((await get(accountFetch("", 'count="1"'))).json)).toEqual(["@odata.context", "value"]);
  });

  it("aggregates", async () => {
    const xml = `<fetch aggregate="true"><entity name="contact">
      <attribute name="contactid" alias="n" aggregate="count"/><attribute name="jobtitle" alias="titled" aggregate="countcolumn"/>
      <attribute name="parentcustomerid" alias="parent" groupby="true"/><order alias="n"/></entity></fetch>`;
    expect(await rowsOf(fetchPath(xml, "contacts"))).toEqual([
      { n: 1, titled: 1, parent: id(2) },
      { n: 2, titled: 1, parent: id(1) },
    ]);
  });

  const filter = (condition) => accountFetch(`<filter><condition ${condition}/></filter>`);
  for (const [what, path, code] of [
    ["an unknown column", filter('attribute="_ownerid_value" operator="null"'), "0x80041103"],
    ["an unknown operator", filter('attribute="name" operator="contains-all" value="x"'), "0x80041120"],
    ["a condition without its value", filter('attribute="name" operator="eq"'), "0x80040203"],
    ["a value that is no GUID", filter('attribute="ownerid" operator="eq" value="undefined"'), "0x80040203"],
    ["an ampersand that is not escaped", filter('attribute="name" operator="eq" value="R&D"'), "0x80040201"],
    ["a condition outside a filter", accountFetch('<condition attribute="name" operator="null"/>'), "0x80041102"],
    ["a link of type any outside a filter", accountFetch(link('link-type="any"')), "0x80041102"],
    ["one alias twice", accountFetch(link('alias="c"').repeat(2)), "0x80040203"],
    ["top with page", accountFetch("", 'top="1" page="1"'), "0x80040203"],
    ["a high page without a cookie", accountFetch("", 'page="11"'), "0x80040203"],
    ["a cookie that is still encoded", accountFetch("", 'page="2" paging-cookie="%3ccookie%2f%3e"'), "0x80040201"],
    ["another table's query", fetchPath('<fetch><entity name="contact"/></fetch>'), "0x80060888"],
  ]) {
    it(`refuses ${what}`, async () => expect((await get(path)).outcome).toBe(`400 ${code}`));
  }
});
