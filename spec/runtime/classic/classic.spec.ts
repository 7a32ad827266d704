import { CommonLib, CrmWebApiLib } from "xrm-formwright/classic";
import { createForm, CrmWebApiLibStubs } from "xrm-formwright/testing";
import {
  braced,
  failureOf,
  guid,
  ito,
  kite,
  north,
  oneil,
  setUp,
  south,
  surnames,
} from "../../support/organisation.js";

let restore;

function open(options) {
  const context = setUp(options);
  const form = createForm({ org: context.org, table: "contact", columns: ["lastname", "fab_depotid"] });
  const uninstall = form.install();
  restore = () => (restore = void uninstall());
  return { ...context, form };
}

describe("CrmWebApiLib", () => {
  afterEach(() => restore?.());

  it("creates with a reference exactly as with a hand-written bind, and reads no metadata", async () => {
    const { org } = open();
    const id = await CrmWebApiLib.create("contacts", {
      fab_DepotId: new CrmWebApiLib.EntityReference("fab_depotset", braced(north.id)),
    });
    await CrmWebApiLib.create("contacts", { "fab_DepotId@odata.bind": `/fab_depotset(${north.id})` });
    expect(org.requests).toEqual([org.requests[1], org.requests[0]]);
    expect(id).toBe(org.rows("contact")[2].contactid);
  });

  it("sends nothing that would be stored or read other than it was meant", async () => {
    const { org } = open();
    const FetchXml = '<fetch><entity name="contact"/></fetch>';
    const refused = (call, message) => expectAsync(call).toBeRejectedWithError(message);
    await refused(CrmWebApiLib.update("contacts", ito.id, { numberofchildren: NaN }), /cannot take NaN/);
    await refused(CrmWebApiLib.update("contacts", ito.id, {}, Object({ upsert: false })), /upsert is true or false/);
    await refused(CrmWebApiLib.getList("contacts", { FetchXml, Top: 1 }), /Top does not apply/);
    await refused(CrmWebApiLib.getList("contacts", { FetchXml, OrderBy: ["fax"] }), /OrderBy does not apply/);
    await refused(CrmWebApiLib.getList("contacts", Object({ Select: "fax" })), /Select takes an array/);
    expect(org.requests).toEqual([]);
  });

  it("takes null for its options", async () => {
    open();
    expect((await CrmWebApiLib.getList("contacts", null)).List.length).toBe(2);
    expect((await CrmWebApiLib.getList("contacts", { Select: null, Expand: null })).List.length).toBe(2);
    expect((await CrmWebApiLib.get("contacts", ito.id, null)).lastname).toBe("Ito");
  });

  it("upserts unless told not to", async () => {
    open();
    expect(await CrmWebApiLib.update("contacts", braced(guid(9)), { fax: "1" })).toEqual({ EntityID: guid(9) });
    expect((await failureOf(CrmWebApiLib.update("contacts", guid(8), {}, false))).status).toBe(404);
    expect(await CrmWebApiLib.update("accounts", "accountnumber='A #1,é'", { name: "x" })).toEqual({});
    expect((await CrmWebApiLib.get("accounts", "accountnumber='A #1,é'")).accountnumber).toBe("A #1,é");
  });

  it("finds a key that a URL cannot carry by a query", async () => {
    const { org } = open();
    await CrmWebApiLib.update("accounts", "accountnumber='L/1'", { name: "Wren" });
    expect((await CrmWebApiLib.get("accounts", "accountnumber='L/1'")).name).toBe("Wren");
    await CrmWebApiLib.remove("accounts", "accountnumber='L/1'");
    expect((await failureOf(CrmWebApiLib.update("accounts", "accountnumber='L/1'", {}, false))).status).toBe(404);
    expect(org.rows("account").length).toBe(1);
  });

  it("finds a key with a control character, or one too long for a URL, by a query too", async () => {
    const { org } = open();
    for (const accountnumber of ["A\tB", "é".repeat(60)]) {
      const key = `accountnumber='${accountnumber}'`;
      await CrmWebApiLib.update("accounts", key, { name: "Wren" });
      const options = { Select: ["name"] };
      const read = CrmWebApiLib.get("accounts", key, options);
      options.Select = ["accountnumber"];
      expect((await read).name).toBe("Wren");
    }
    expect(org.requests.filter(({ url }) => url.includes("(accountnumber="))).toEqual([]);
  });

  it("writes the getters beside fields that name a column or a relationship, as they were at the call", async () => {
    class Person {
      fax = "7";
      #name = "Abe";
      get lastname() {
        return this.#name;
      }
      get fab_DepotId() {
        return new CrmWebApiLib.EntityReference("fab_depotset", north.id);
      }
      get label() {
        return "No column";
      }
      get broken() {
        throw new Error("Not loaded");
      }
      rename() {
        this.#name = "Oda";
      }
    }
    const { org, last } = open();
    const wanted = { fax: "7", lastname: "Abe", "fab_DepotId@odata.bind": `/fab_depotset(${north.id})` };
    const person = new Person();
    const updated = CrmWebApiLib.update("contacts", ito.id, person);
    person.rename();
    await updated;
    expect(last().body).toEqual(wanted);
    await CrmWebApiLib.create("accounts", { primarycontactid: new Person(), account_contacts: [new Person()] });
    expect(last().body).toEqual({ primarycontactid: wanted, account_contacts: [wanted] });

    org.requests.length = 0;
    await CrmWebApiLib.create("contacts", new Person());
    expect(org.requests.map(({ body }) => body)).toEqual([wanted]);
  });

  it("refuses options that it would ignore", async () => {
    open();
    for (const options of ["?$top=1", { filter: "fax eq '1'" }, { Top: 1, where: {} }, { lastname: "Ito" }]) {
      await expectAsync(CrmWebApiLib.getList("contacts", options)).toBeRejectedWithError(
        /A query looks like \{ Select/,
      );
    }
  });

  it("gives each row of numbered pages once while RecordAction takes them out of the filter", async () => {
    open({ rows: { contact: surnames(7), account: [], fab_depot: [] } });
    const active = '<filter><condition attribute="statecode" operator="eq" value="0"/></filter>';
    const writes = [];
    await CrmWebApiLib.getList("contacts", {
      FetchXml: `<fetch count="2" distinct="true"><entity name="contact"><attribute name="contactid" alias="id"/>${active}</entity></fetch>`,
      RecordAction: ({ id }) => writes.push(CrmWebApiLib.update("contacts", String(id), { statecode: 1 })),
    });
    expect(await Promise.all(writes)).toHaveSize(7);
  });

  it("gives each row of a paged join once", async () => {
    open({
      rows: { contact: [{ contactid: ito.id }, ...surnames(3).map((row) => ({ ...row, parentcustomerid: kite }))] },
    });
    const link = '<link-entity name="contact" from="parentcustomerid" to="accountid"/>';
    const FetchXml = `<fetch count="2"><entity name="account">${link}</entity></fetch>`;
    expect((await CrmWebApiLib.getList("accounts", { FetchXml })).List.length).toBe(3);
  });

  it("gets rows with wire keys, and instants as dates", async () => {
    open({ rows: { contact: [{ contactid: ito.id, birthdate: "2031-03-09", parentcustomerid: kite }] } });
    const row = await CrmWebApiLib.get("contacts", braced(ito.id), { FormattedValues: true });
    expect([row.createdon, row.birthdate, row._parentcustomerid_value]).toEqual([
      jasmine.any(Date),
      "2031-03-09",
      kite.id,
    ]);
    expect(Object.keys(row).filter((key) => key.startsWith("_parentcustomerid_value@"))).toEqual([
      "_parentcustomerid_value@OData.Community.Display.V1.FormattedValue",
    ]);
    expect((await CrmWebApiLib.get("contacts", null)).value.length).toBe(1);
  });

  it("lists with every option, and keeps & + # in a filter", async () => {
    const { lastPath } = open();
    const { List, Count } = await CrmWebApiLib.getList("contacts", {
      Select: ["lastname"],
      Filter: "lastname ne 'R&D +#'",
      OrderBy: ["lastname desc"],
      Top: 0,
      IncludeCount: true,
      Expand: [
        { Property: "fab_DepotId", Select: ["fab_name"] },
        { Property: "contact_contacts", Filter: "fax eq '&'", Top: 1 },
      ],
    });
    expect(lastPath()).toBe(
      "contacts?$select=lastname&$filter=lastname ne 'R&D +#'&$orderby=lastname desc&$count=true" +
        "&$expand=fab_DepotId($select=fab_name),contact_contacts($filter=fax eq '&';$top=1)",
    );
    expect([Count, List[0].contactid, List[0].fab_DepotId.fab_name]).toEqual([2, oneil.id, "North"]);
  });

  it("spells Skip and the views as the service does", async () => {
    const { org, lastPath } = open();
    org.failNext({ status: 400 });
    await failureOf(CrmWebApiLib.getList("contacts", { Skip: 2, SystemQuery: braced(guid(1)), UserQuery: guid(2) }));
    expect(lastPath()).toBe(`contacts?$skip=2&savedQuery=${guid(1)}&userQuery=${guid(2)}`);
  });

  it("follows FetchXML cookies, feeds both callbacks, and rejects when a later page fails", async () => {
    const { org } = open({ rows: { contact: surnames(7), account: [], fab_depot: [] } });
    const FetchXml = '<fetch count="3"><entity name="contact"><attribute name="lastname"/></entity></fetch>';
    expect((await CrmWebApiLib.getList("contacts", { FetchXml })).List.length).toBe(7);
    const [RecordAction, sizes] = [jasmine.createSpy(), []];
    const result = await CrmWebApiLib.getList("contacts", {
      FetchXml,
      RecordAction,
      PageAction: (rows) => sizes.push(rows.length),
    });
    expect([result, RecordAction.calls.count(), sizes]).toEqual([{ List: [], Count: undefined }, 7, [3, 3, 1]]);
    org.failNext({ status: 500 }, 'page="2"');
    await expectAsync(CrmWebApiLib.getList("contacts", { FetchXml })).toBeRejected();
  });

  it("removes a row, and refuses an id that is none", async () => {
    const { org } = open();
    expect(await CrmWebApiLib.remove("fab_depotset", braced(south.id))).toBeTrue();
    await expectAsync(CrmWebApiLib.remove("fab_depotset", "")).toBeRejectedWithError(/is not a GUID/);
    expect(org.rows("fab_depot").length).toBe(1);
    expect(CrmWebApiLib.removeCurlyBraces("{AB}")).toBe("AB");
  });

  it("is stubbed in one line", async () => {
    spyOn(CrmWebApiLib, "getList").and.callFake((_, options) =>
      CrmWebApiLibStubs.getList.defaultValuesUsingSelect(options, 2),
    );
    expect((await CrmWebApiLib.getList("contacts", { Select: ["a", "b"] })).List).toEqual([
      { a: "a", b: "b" },
      { a: "a", b: "b" },
    ]);
  });
});

describe("CommonLib", () => {
  afterEach(() => restore?.());

  it("reads and writes Xrm.Page, or the form that it is given", () => {
    const { org } = open();
    const other = createForm({ org, table: "contact", columns: ["fab_depotid"], id: oneil.id }).formContext;
    expect(CommonLib.getSelectedLookupId("fab_depotid")).toBeNull();
    CommonLib.setValue("fab_depotid", [south]);
    CommonLib.setValue("lastname", "Kim");
    expect([CommonLib.getValue("lastname"), CommonLib.getValue("fab_depotid")[0].name]).toEqual(["Kim", "South"]);
    expect([CommonLib.getSelectedLookupId("fab_depotid"), CommonLib.getSelectedLookupId("fab_depotid", other)]).toEqual(
      [south.id, north.id],
    );
  });

  it("filters a lookup given by name or as a control", async () => {
    const { form } = open();
    for (const control of ["fab_depotid", form.control("fab_depotid")]) {
      const getFilter = async () => '<filter><condition attribute="fab_name" operator="eq" value="South"/></filter>';
      await CommonLib.addAsyncPreSearch({ control, getFilter }).settled();
      expect((await form.search("fab_depotid")).map((row) => row.name)).toEqual(["South"]);
    }
  });
});
