import formXml from "../../solution/depot-form.xml";
import { account, alnwick, contact, filter, guid, names, north, openDepot, south } from "./depot-org.js";

describe("Searching a mock form's lookup", () => {
  let form;
  let org;
  beforeEach(() => ({ form, org } = openDepot()));
  const restrict = (name, ...call) => {
    const handler = (context) => context.getEventSource().addCustomFilter(...call);
    form.control(name).addPreSearch(handler);
    return handler;
  };
  const towns = async (text) => names(await form.search("fab_townid", text));

  it("offers the active rows by name, and leaves the request log to the script", async () => {
    expect(await towns()).toEqual(["Alnwick", "Berwick", "Dover"]);
    expect((await form.search("fab_townid"))[0]).toEqual(alnwick);
    expect(org.requests).toEqual([]);
  });

  it("matches the start of the name, with * as the only wildcard", async () => {
    expect(await towns("ber")).toEqual(["Berwick"]);
    expect(await towns("*wick")).toEqual(["Alnwick", "Berwick"]);
    for (const text of ["%", "_over", "[A-Z]", `O'Brien & <"Sons">`]) expect(await towns(text)).toEqual([]);
  });

  it("joins filters with and, for one search each", async () => {
    restrict("fab_townid", filter("fab_regionid", `{${north.id.toUpperCase()}}`));
    const second = restrict("fab_townid", filter("fab_name", "Berwick"), "fab_town");
    expect(await towns()).toEqual(["Berwick"]);
    expect(form.lastSearch.filters[1]).toEqual({ xml: filter("fab_name", "Berwick"), table: "fab_town" });
    form.control("fab_townid").removePreSearch(second);
    expect(await towns()).toEqual(["Alnwick", "Berwick"]);
  });

  it("filters only the control that has the handler", async () => {
    ({ form } = openDepot({ columns: ["fab_townid", "header_process_fab_townid"] }));
    restrict("fab_townid", filter("fab_regionid", south.id));
    expect(await towns()).toEqual(["Dover"]);
    expect(await form.search("header_process_fab_townid")).toHaveSize(3);
  });

  it("does not count a filter that is added after an await, and warns", async () => {
    form.control("fab_townid").addPreSearch(async (context) => {
      await null;
      context.getEventSource().addCustomFilter(filter("fab_regionid", south.id));
    });
    expect(await towns()).toHaveSize(3);
    expect(form.warnings).toEqual([jasmine.stringMatching(/addCustomFilter on fab_townid was ignored/)]);
  });

  it("applies a filter to its table alone, or without one to every target", async () => {
    expect(await form.search("fab_customerid")).toEqual([account, contact]);
    restrict("fab_customerid", filter("name", "Other"), "account");
    expect(await form.search("fab_customerid")).toEqual([contact]);
    restrict("fab_customerid", filter("name", "Other"));
    await expectAsync(form.search("fab_customerid")).toBeRejectedWithError(/search of fab_customerid failed.*name/);
  });

  it("keeps to the tables that a script set", async () => {
    form.control("fab_customerid").setEntityTypes(["account"]);
    expect(await form.search("fab_customerid")).toEqual([account]);
    await expectAsync(form.change("fab_customerid", contact)).toBeRejectedWithError(/offers no contact/);
  });

  const results = {
    "<filter/>": 3,
    '<filter><condition attribute="fab_townid" operator="null"/></filter>': 0,
    '<filter><condition attribute="fab_townid" operator="in"/></filter>': /search of fab_townid failed/,
    '<filter><condition attribute="fab_name" operator="eq" value="A & B"/></filter>': /not well-formed/,
    '<condition attribute="fab_townid" operator="null"/>': /must be a <filter>/,
    '<filter><link-entity name="fab_region" link-type="any"/></filter>': /^not simulated: a <link-entity>/,
  };
  for (const [xml, result] of Object.entries(results)) {
    it(`with ${xml} gives ${result}`, async () => {
      restrict("fab_townid", xml);
      if (result instanceof RegExp) await expectAsync(towns()).toBeRejectedWithError(result);
      else expect(await towns()).toHaveSize(result);
    });
  }

  it("fails on addCustomFilter(undefined)", async () => {
    restrict("fab_townid", undefined);
    await expectAsync(towns()).toBeRejectedWithError("addCustomFilter takes a string, not undefined.");
  });

  it("takes a list of ids too long for a URL", async () => {
    const values = Array.from({ length: 900 }, (_, index) => `<value>${guid(index + 13)}</value>`).join("");
    restrict("fab_townid", `<filter><condition attribute="fab_townid" operator="in">${values}</condition></filter>`);
    expect(await towns()).toEqual(["Dover"]);
  });

  it("uses a custom view that is the default, with the filters on top", async () => {
    const join = `<link-entity name="fab_region" from="fab_regionid" to="fab_regionid">${filter("fab_name", "South")}</link-entity>`;
    const view = `<fetch><entity name="fab_town"><order attribute="fab_name" descending="true"/>${join}</entity></fetch>`;
    form.control("fab_townid").addCustomView(guid(99), "fab_town", "South", view, "<grid/>", false);
    expect(await towns()).toEqual(["Alnwick", "Berwick", "Dover"]);
    form.control("fab_townid").setDefaultView(`{${guid(99)}}`);
    expect(await towns()).toEqual(["Dunwich", "Dover"]);
    restrict("fab_townid", filter("statecode", 0));
    expect(await towns()).toEqual(["Dover"]);
  });

  it("follows the designer's related rows filter", async () => {
    ({ form } = openDepot({ formXml }));
    expect(await towns()).toHaveSize(3);
    await form.change("fab_regionid", south);
    expect(await towns()).toEqual(["Dover"]);
  });

  it("lets a user pick an offered row, while change passes the filter as a recent row does", async () => {
    restrict("fab_townid", filter("fab_regionid", south.id));
    await expectAsync(form.pick("fab_townid", "Alnwick")).toBeRejectedWithError(/There are: Dover\./);
    await form.pick("fab_townid", "Dover");
    expect(names(form.attribute("fab_townid").getValue())).toEqual(["Dover"]);
    await form.change("fab_townid", { entityType: "fab_town", id: alnwick.id });
    expect(names(form.attribute("fab_townid").getValue())).toEqual(["Alnwick"]);
  });

  it("lists the lookups when the control is none", async () => {
    await expectAsync(form.search("fab_name")).toBeRejectedWithError(/There are: fab_regionid, fab_townid/);
  });
});
