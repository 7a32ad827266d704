import { callAction, callFunction, createClient, EntityReference } from "xrm-formwright";
import { readDefinition } from "../../../src/runtime/schema/read-definition.js";
import { braced, guid, ito, kite, metadata, north, sales, setUp } from "../../support/organisation.js";

const CRM = "Microsoft.Dynamics.CRM";

describe("callFunction", () => {
  it("calls WhoAmI", async () => {
    const { api, org, metadataRequests } = setUp();
    expect((await callFunction(api, "WhoAmI")).UserId).toBe(org.user.id);
    expect(metadataRequests()).toEqual([]);
  });

  it("passes every kind of value by alias", async () => {
    const { api, lastPath } = setUp({
      org: { functions: { fab_Rate: { boundTo: "account", handler: () => ({ Rate: 2 }) } } },
    });
    const definition = {
      name: "fab_Rate",
      parameters: { Kind: "mscrm.TargetFieldType", Day: "Edm.Date", Code: "Edm.String" },
    };
    const cases = [
      ["Text", "R&D's #1", "'R&D''s #1'"],
      ["Id", braced(kite.id), kite.id],
      ["Code", kite.id, `'${kite.id}'`],
      ["Kind", "All", `${CRM}.TargetFieldType'All'`],
      ["Day", new Date(2031, 2, 9, 23), "2031-03-09"],
      ["At", new Date(0), "1970-01-01T00:00:00.000Z"],
      ["Row", north, `{"@odata.id":"fab_depotset(${north.id})"}`],
      ["List", [1, 2], "[1,2]"],
      ["Flag", false, "false"],
    ];
    for (const [name, value, literal] of cases) {
      expect(await callFunction(api, definition, { [name]: value, Left: undefined }, { boundTo: kite })).toEqual({
        Rate: 2,
      });
      expect(lastPath()).toBe(`accounts(${kite.id})/${CRM}.fab_Rate(${name}=@p0)?@p0=${literal}`);
    }
  });
});

describe("callAction", () => {
  it("sends rows with their type and primary id", async () => {
    const { api, last } = setUp({ org: { actions: { fab_Close: () => {} } } });
    const result = await callAction(
      api,
      { name: "fab_Close", parameters: { Form: "mscrm.account" } },
      {
        Mail: { entityType: "email", id: guid(1), name: "Hi" },
        Form: [{ ...kite, id: braced(kite.id) }],
        Rows: [new EntityReference("contacts", ito.id)],
        Fresh: { entityType: "account", name: "Wren", primarycontactid: ito },
        Access: { Principal: kite, AccessMask: "ReadAccess", Until: new Date(0) },
      },
    );
    const account = { "@odata.type": `${CRM}.account`, accountid: kite.id };
    expect(result).toEqual({});
    expect(last().body).toEqual({
      Mail: { "@odata.type": `${CRM}.email`, activityid: guid(1) },
      Form: account,
      Rows: [{ "@odata.type": `${CRM}.contact`, contactid: ito.id }],
      Fresh: { "@odata.type": `${CRM}.account`, name: "Wren", "primarycontactid@odata.bind": `/contacts(${ito.id})` },
      Access: { Principal: account, AccessMask: "ReadAccess", Until: "1970-01-01T00:00:00.000Z" },
    });
  });

  it("is bound to a table by its name", async () => {
    const { api, lastPath } = setUp({
      org: { actions: { fab_Sweep: { boundTo: "fab_depot", collection: true, handler() {} } } },
    });
    await callAction(api, "fab_Sweep", {}, { boundTo: "fab_depot" });
    expect(lastPath()).toBe(`fab_depotset/${CRM}.fab_Sweep`);
    await expectAsync(callAction(api, "fab_Sweep?x")).toBeRejectedWithError(/not the name of an operation/);
  });

  function replying(body, definition = "fab_Find") {
    const { org } = setUp();
    const fetch = async (url, init) => (url.endsWith("fab_Find") ? Response.json(body) : org.fetch(url, init));
    return callAction(createClient({ url: org.url, fetch }), definition);
  }

  it("reads a user who has only ownerid, and an activity, as references", async () => {
    const result = await replying({
      "@odata.context": `https://org.example/api/data/v9.2/$metadata#${CRM}.fab_FindResponse`,
      User: { "@odata.type": `#${CRM}.systemuser`, ownerid: guid(1) },
      Mails: [{ "@odata.type": `#${CRM}.email`, activityid: guid(2), createdon: "1970-01-01T00:00:00Z" }],
      Open: { "@odata.type": `#${CRM}.expando`, a: 1 },
    });
    expect(result.User).toEqual({ entityType: "systemuser", id: guid(1) });
    expect(result.Mails).toEqual([{ entityType: "email", id: guid(2), activityid: guid(2), createdon: new Date(0) }]);
    expect(result.Open.a).toBe(1);
  });

  it("reads a sole row or collection by its context, and dates by their declared type", async () => {
    const context = "https://org.example/api/data/v9.2/$metadata#fab_depotset";
    const depot = { entityType: "fab_depot", id: north.id, fab_depotid: north.id };
    expect(await replying({ "@odata.context": `${context}/$entity`, fab_depotid: north.id })).toEqual(depot);
    expect(await replying({ "@odata.context": context, value: [{ fab_depotid: north.id }] })).toEqual({
      value: [depot],
    });
    const definition = { name: "fab_Find", returns: { Due: "Edm.Date" } };
    expect(await replying({ Due: "2031-03-09", Text: "2031-03-09" }, definition)).toEqual({
      Due: new Date(2031, 2, 9),
      Text: "2031-03-09",
    });
  });

  it("finds a row's table in a given schema by its name, whatever its key", async () => {
    const { api } = setUp({
      schema: { depots: readDefinition(metadata[2]) },
      org: { actions: { fab_Find: () => ({ Row: row }) } },
    });
    const row = { "@odata.type": `#${CRM}.fab_depot`, fab_depotid: north.id, createdon: "1970-01-01T00:00:00Z" };
    expect((await callAction(api, "fab_Find")).Row.createdon).toEqual(new Date(0));
  });

  it("says that the action ran when only its result cannot be read", async () => {
    const result = replying({ Row: { "@odata.type": `#${CRM}.fab_gone` } });
    await expectAsync(result).toBeRejectedWithError(/^fab_Find succeeded, but/);
  });
});

describe("an operation's rows", () => {
  const type = (table) => ({ "@odata.type": `${CRM}.${table}` });

  it("keep lookups that come as binds, and can be passed to create", async () => {
    const InitializeFrom = () => ({
      ...type("contact"),
      fax: "1",
      "parentcustomerid_account@odata.bind": `accounts(${kite.id})`,
      "ownerid@odata.bind": `teams(${sales.id})`,
      "fab_DepotId@odata.bind": "fab_depotset(fab_row=4,fab_code='O''Neil')",
    });
    const { api, stored } = setUp({ org: { functions: { InitializeFrom } } });
    const draft = await callFunction(api, "InitializeFrom", { EntityMoniker: kite });
    expect(draft.parentcustomerid).toEqual({ entityType: "account", id: kite.id });
    const expected = { fax: "1", parentcustomerid: kite, ownerid: sales, fab_depotid: north };
    expect(stored(await api.create("contact", draft))).toEqual(jasmine.objectContaining(expected));
  });

  it("keep a lookup that comes expanded", async () => {
    const primarycontactid = { contactid: ito.id, fax: "1" };
    const Row = { ...type("account"), accountid: kite.id, _primarycontactid_value: ito.id, primarycontactid };
    const { api } = setUp({ org: { actions: { fab_Find: () => ({ Row }) } } });
    const { Row: row } = await callAction(api, "fab_Find");
    expect(row.primarycontactid).toEqual({ entityType: "contact", id: ito.id, ...primarycontactid });
  });

  it("are sent with all their columns, saved or not, to an action and to a function", async () => {
    const echo = ({ parameters }) => ({ Text: JSON.stringify(parameters.Row) });
    const { api } = setUp({ org: { actions: { fab_Act: echo }, functions: { RetrieveDuplicates: echo } } });
    const columns = { name: "O'N [1", accountnumber: "7" };
    for (const [Row, wire] of [
      [{ entityType: "account", ...columns }, columns],
      [
        { ...kite, ...columns },
        { accountid: kite.id, ...columns },
      ],
    ]) {
      for (const { Text } of [
        await callAction(api, "fab_Act", { Row }),
        await callFunction(api, "RetrieveDuplicates", { Row }),
      ]) {
        expect(JSON.parse(Text)).toEqual({ ...type("account"), ...wire });
      }
    }
  });
});
