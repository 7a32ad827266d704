import { compileWithDepots } from "./depots.js";

describe("A typed client's reads", () => {
  const { accepts, refuses, completions, generatedProblems } = compileWithDepots();

  it("rest on generated files that compile", () => {
    expect(generatedProblems()).toEqual([]);
  });

  it("give exactly what was selected", () => {
    accepts(`
      same<{ contactid: string; lastname: string | null; ownerid: Lookup<"systemuser" | "team"> | null }>()(
        await api.get("contact", id, { select: ["lastname", "ownerid"], signal }));
      same<{ accountid: string; fab_kind: 1 | 2 | null; fab_days: (1 | 2)[] | null; fab_opened: Date | null }[]>()(
        await api.list("account", { select: ["fab_kind", "fab_days", "fab_opened"], top: 3, pageSize: 2 }));
      for await (const page of api.pages("contact", { select: [] })) same<{ contactid: string }[]>()(page);
      same<fw.RowOf<Contact>>()(await api.get("contact", { emailaddress1: "ito@example.org" }));
      same<fw.RowOf<Contact, "fax">[]>()(await api.list("contact", { select: ["fax"] }));
      same<number>()((await api.count("contact", { where: { fax: null } })).count);
      fw.getFormatted(await api.get("account", id, { select: ["revenue"] }), "revenue");
    `);
    refuses(
      [`(await api.get("contact", id, { select: ["fax"] })).lastname;`, "Property 'lastname' does not exist"],
      [`(await api.get("email", id)).to;`, "Property 'to' does not exist"],
      [`fw.getFormatted(await api.get("account", id, { select: ["name"] }), "revenue");`, `"revenue"`],
    );
  });

  it("name a wrong table, column, key or option", () => {
    refuses(
      [`api.get("contcat", id);`, `'"contcat"' is not assignable`],
      [`contacts.list("account");`, `'"account"' is not assignable to parameter of type '"contact"'`],
      [`api.list("contact", { select: ["lastnme"] });`, `'keyof ContactColumns'. Did you mean '"lastname"'?`],
      [`api.list("contact", { orderBy: "lastnme desc" });`, "contact has no column lastnme"],
      [`api.list("contact", { orderBy: ["fax", "lastnme"] });`, "contact has no column lastnme"],
      [`api.list("contact", { selct: ["fax"] });`, "there is no option selct"],
      [`api.get("contact", id, { top: 1 });`, "there is no option top"],
      [`api.get("contact", { fax: "1" });`, "not part of the alternate key"],
      [`api.get("fab_depot", { fab_code: "A" });`, "'fab_regionid' is missing"],
      [`api.get("contact", contact);`, "parameter of type 'string'"],
      [`api.get("account", { name: "A" });`, "parameter of type 'string'"],
    );
  });

  it("take each operator on the columns that it suits", () => {
    accepts(`
      const where = { statecode: 0, ownerid: team, lastname: { startsWith: "O'" }, or: [{ fax: null }, { numberofchildren: { gt: 2 } }] };
      api.list("contact", { where, orderBy: ["lastname desc", "fax"] });
      api.list("contact", { where: "fax eq null", orderBy: "fax asc" });
      api.list("contact", { where: { birthdate: { lastXYears: 2, lt: new Date() }, not: { ownerid: { equalUserId: true } } } });
      api.list("contact", { where: { contactid: { in: [id, contact] }, parentcustomerid: anyRow, and: ["fax eq null"] } });
      api.list("account", { where: { fab_kind: { in: [choices.account_fab_kind.Yard, null] }, fab_days: { containValues: [1] } } });
      api.list("account", { where: { revenue: { between: [1, count] }, fab_active: true, fab_kind: count } });
      api.list("account", { where: { fab_depotid: form.getAttribute("fab_depotid").getValue(), ownerid: id } });
      api.list("account", { where: { contacts: { some: { fax: null } }, fab_depotid: { where: { fab_seats: { gt: 1 } } } } });
      api.list("contact", { where: { parentcustomerid: { table: "account", where: { name: "Kite" } } } });
      const named: fw.WhereOf<Contact> = { fax: null, ownerid: anyRow, or: [{ numberofchildren: { gt: 1 } }] };
      api.list("contact", { where: named });
      api.list("contact", { where: typeOf<fw.WhereOf<Contact, Account | Contact>>() });
      api.list("contact", { where: count ? { fax: null } : undefined });
      fw.resolveFetchFilter(api, "account", { fab_depotid: { where: { fab_regionid: region } } });
    `);
    refuses(
      [`api.list("contact", { where: { lastnme: "Ito" } });`, "contact has no column lastnme"],
      [`api.list("contact", { where: { or: [{ fax: null }, { fx: null }] } });`, "contact has no column fx"],
      [`api.count("contact", { where: { numberofchildren: "2" } });`, "'string' is not assignable to type 'number'"],
      [`api.list("contact", { where: { numberofchildren: { contains: "2" } } });`, "has no operator contains"],
      [`api.list("contact", { where: { fax: { today: true } } });`, "fax has no operator today"],
      [`api.list("contact", { where: { ownerid: account } });`, `'"account"' is not assignable`],
      [`api.list("contact", { where: { ownerid: { in: [account] } } });`, `'"account"' is not assignable`],
      [`api.list("account", { where: { fab_kind: 3 } });`, "'3' is not assignable to type '1 | 2"],
      [`api.list("account", { where: { contacts: { some: { name: "" } } } });`, "contact has no column name"],
      [`api.list("account", { where: { fab_depotid: { where: { fax: "" } } } });`, "fab_depot has no column fax"],
      [`api.list("contact", { where: { parentcustomerid: { where: { name: "" } } } });`, "table is needed"],
      [`contacts.list("contact", { where: { account_primary_contact: { none: {} } } });`, "account is not in the"],
      [`api.list("contact", { where: { fax: typeOf<string | undefined>() } });`, "cannot be undefined: use null"],
      [`api.list("email", { where: { to: contact } });`, "to is a party list"],
      [`fw.resolveFetchFilter(api, "contact", { fx: null });`, "contact has no column fx"],
      [`fw.resolveFetchFilter(api, "contcat", {});`, `"contcat"`],
    );
  });

  it("give an expanded lookup as a Lookup with its columns", () => {
    accepts(`
      const row = await api.get("account", id, {
        select: ["name"],
        expand: {
          fab_depotid: { select: ["fab_seats"], expand: { fab_regionid: {} } },
          fab_customerid: { table: "account", select: ["name"] },
          contacts: { select: ["fax"], where: { fax: { ne: null } }, orderBy: "fax", top: 2 },
        },
      });
      same<{ contactid: string; fax: string | null }[]>()(row.contacts);
      same<number | null | undefined>()(row.fab_depotid?.fab_seats);
      same<string | null | undefined>()(row.fab_depotid?.fab_regionid?.fab_name);
      const plain: Lookup<"fab_depot"> | null = row.fab_depotid;
      if (row.fab_customerid?.entityType === "account") same<string>()(row.fab_customerid.accountid);
      api.update("account", id, { fab_depotid: row.fab_depotid, fab_customerid: row.fab_customerid });
      fw.setValue(form, "fab_customerid", row.fab_customerid);
    `);
    refuses(
      [`api.get("account", id, { expand: { name: {} } });`, "account has no lookup or collection name"],
      [`api.get("account", id, { expand: { contacts: { select: ["name"] } } });`, "keyof ContactColumns"],
      [`api.get("account", id, { expand: { fab_customerid: {} } });`, "'table' is missing"],
      [`contacts.get("contact", id, { expand: { parentcustomerid: { table: "account" } } });`, "account is not in"],
    );
  });

  it("are completed by the editor", () => {
    const offers = (code, ...names) =>
      expect(completions(code)).withContext(code).toEqual(jasmine.arrayContaining(names));
    offers(`api.list("‸")`, "account", "fab_depot");
    offers(`api.list("contact", { ‸ })`, "select", "where", "pageSize");
    offers(`api.list("contact", { select: ["fax", "‸"] })`, "lastname");
    offers(`api.list("contact", { orderBy: "‸" })`, "lastname desc");
    offers(`api.list("contact", { where: { ‸ } })`, "lastname", "or");
    offers(`api.list("contact", { where: { fax: { ‸ } } })`, "startsWith");
    offers(`api.list("contact", { where: { or: [{ ‸ }] } })`, "lastname");
    offers(`api.get("account", id, { expand: { ‸ } })`, "fab_depotid", "contacts");
    offers(`api.get("account", id, { expand: { fab_depotid: { select: ["‸"] } } })`, "fab_seats");
  });

  it("stay loose without a schema, and a typed client fits where a loose one is wanted", () => {
    accepts(`
      same<fw.Client>()(loose);
      same<fw.Client>()(fw.createClient({ url: "", schema: typeOf<NonNullable<fw.ClientOptions["schema"]>>() }));
      same<fw.Client>()(fw.createClient(typeOf<fw.ClientOptions>()));
      same<unknown>()((await loose.get("any", id, { select: ["thing"] })).thing);
      same<fw.TypedClient<Contact>>()(contacts);
      const widened: fw.Client = api;
      const narrowed: fw.TypedClient<Contact> = api;
      fw.resolveFetchFilter(loose, "any", { thing: 1 });
      api.list("contact", typeOf<any>());
      api.get("contact", typeOf<any>(), { select: typeOf<any>() });
      api.count("contact", { where: typeOf<any>() });
      fw.fetchXml(api, "<fetch/>");
      fw.request(api, { path: "WhoAmI" });
    `);
    refuses([`const other: fw.TypedClient<Account> = contacts;`, "not assignable"]);
  });
});
