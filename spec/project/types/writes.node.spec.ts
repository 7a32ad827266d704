import { compileWithDepots } from "./depots.js";

describe("A typed client's writes", () => {
  const { accepts, refuses, completions } = compileWithDepots();

  it("resolve to a Lookup, or to the selected row", () => {
    accepts(`
      same<Lookup<"contact">>()(await api.create("contact", { lastname: "Ito", parentcustomerid: { entityType: "account", id } }));
      same<Lookup<"contact">>()(await api.update("contact", id, { parentcustomerid: null }, { etag: "1" }));
      same<Lookup<"contact">>()(await api.upsert("contact", { emailaddress1: "ito@example.org" }, { lastname: "Ito" }));
      same<{ contactid: string; fullname: string | null }>()(await api.create("contact", {}, { select: ["fullname"] }));
      same<{ contactid: string; fax: string | null }>()(await api.upsert("contact", id, {}, { select: ["fax"], signal }));
      await api.delete("fab_depot", { fab_code: "A", fab_regionid: region });
      await api.update("contact", id, await api.get("contact", id, { select: ["fax", "ownerid", "birthdate"] }));
      const changes: fw.DataOf<Contact> = { fax: null };
      changes.parentcustomerid = anyRow;
      await api.update("contact", id, changes);
      await api.create("contact", changes);
      await api.create("contact", typeOf<Record<string, unknown>>());
    `);
  });

  it("refuse unknown and read-only columns, and wrong values", () => {
    refuses(
      [`api.create("contact", { lastnme: "Ito" });`, "contact has no column lastnme"],
      [`api.update("contact", id, { createdon: new Date() });`, "contact.createdon is read-only"],
      [`api.upsert("contact", id, { createdby: user });`, "contact.createdby is read-only"],
      [`api.update("account", id, { fab_contract: id });`, "account.fab_contract is read-only"],
      [`api.create("contact", { numberofchildren: "2" });`, "'string' is not assignable to type 'number'"],
      [`api.create("account", { fab_kind: 3 });`, "'3' is not assignable to type '1 | 2"],
      [`api.create("account", { fab_days: [1, 3] });`, "'3' is not assignable to type '1 | 2'"],
      [`api.create("email", {}, { select: ["to"] });`, "a write cannot return a party list"],
      [`api.create("contact", {}, { select: ["fx"] });`, "keyof ContactColumns"],
      [`api.delete("fab_depot", { fab_code: "A", fab_regionid: team });`, `'"team"' is not assignable`],
      [`const misspelt = { fax: "", fx: "" }; api.create("contact", misspelt);`, "contact has no column fx"],
    );
  });

  it("take every lookup that can be right", () => {
    accepts(`
      api.update("account", id, { primarycontactid: contact, fab_customerid: customer, ownerid: team });
      api.update("account", id, { primarycontactid: customer, fab_depotid: anyRow, fab_regionid: id });
      api.update("account", id, { primarycontactid: count ? contact : null, fab_kind: count, fab_opened: "2026-01-01" });
      api.update("account", id, { primarycontactid: new fw.EntityReference("contacts", id) });
      api.update("account", id, { primarycontactid: { entityType: "contact", id: { emailaddress1: "" } } });
      api.update("account", id, { "primarycontactid@odata.bind": "/contacts(1)" });
      api.update("account", id, {
        primarycontactid: formContext.getAttribute<Xrm.Attributes.LookupAttribute>("a")!.getValue(),
        fab_customerid: formContext.getAttribute("a")?.getValue(),
        fab_depotid: fw.getLookup(formContext, "a"),
        fab_regionid: fw.getValue(formContext, "a"),
        ownerid: form.getAttribute("ownerid").getValue(),
        fab_days: form.getAttribute("fab_days").getValue(),
        name: formContext.getAttribute("a")!.getValue(),
      });
      api.create("contact", { parentcustomerid: formContext.data.entity.getEntityReference() });
    `);
  });

  it("refuse a lookup that is known to be wrong", () => {
    const wrong = `Type '"fab_depot"' is not assignable to type '"contact"'`;
    refuses(
      [`api.create("account", { primarycontactid: { entityType: "fab_depot", id } });`, wrong],
      [`api.create("account", { primarycontactid: depot });`, wrong],
      [`api.create("account", { primarycontactid: fw.getLookup(form, "fab_depotid") });`, wrong],
      [`api.create("account", { primarycontactid: form.getAttribute("fab_depotid").getValue() });`, wrong],
      [`api.create("account", { fab_customerid: id });`, `Lookup<"account" | "contact">`],
      [`api.create("account", { primarycontactid: 1 });`, "not assignable"],
    );
  });

  it("check the rows of a deep insert and of a party list", () => {
    accepts(`
      api.create("account", { primarycontactid: { lastname: "Ito" }, contacts: [{ fax: "" }, contact, anyRow] });
      api.create("contact", { parentcustomerid: { entityType: "account", name: "Kite", fab_depotid: { fab_seats: 1 } } });
      api.create("email", { from: [user], to: [contact, "kim@example.org", anyRow], regardingobjectid: account });
      api.create("email", { from: user, to: emailForm.getAttribute("to").getValue(), cc: fw.getValue(emailForm, "to") });
      api.create("email", { to: (await api.get("email", id, { select: ["cc"] })).cc, bcc: null });
    `);
    refuses(
      [`api.create("account", { primarycontactid: { name: "Ito" } });`, "contact has no column name"],
      [`api.create("account", { contacts: [{ fax: "" }, { fx: "" }] });`, "contact has no column fx"],
      [`api.create("account", { contacts: [anyRow, depot] });`, `'"fab_depot"' is not assignable`],
      [`api.create("contact", { parentcustomerid: { name: "Kite" } });`, "needs one of them as its entityType"],
      [`contacts.create("contact", { parentcustomerid: { entityType: "account" } });`, "account is not in the"],
      [`api.create("email", { to: [anyRow, depot] });`, `'"fab_depot"' is not assignable`],
    );
  });

  it("are checked in a transaction and in bulk", () => {
    accepts(`
      fw.transaction(api, (changes) => {
        const created = changes.create("account", { name: "Kite" });
        changes.update("contact", { emailaddress1: "" }, { parentcustomerid: created });
        changes.associate(created, "fab_account_region", region);
        changes.delete("contact", id, { etag: "1" });
      });
      fw.transaction(api, [
        { type: "create", table: "account", data: { name: "Kite" } },
        { type: "delete", table: "contact", id },
        { type: "associate", table: "account", id, collection: "contacts", related: anyRow },
      ]);
      const { failed } = await fw.bulk(api, [id].map((fax) => ({ type: "create", table: "contact", data: { fax } })));
      same<string | undefined>()(failed[0]?.operation.data.fax);
      async function* updates() { yield { type: "update", table: "contact", id, data: { fax: null } } as const; }
      fw.bulk(api, updates(), { onOutcome: ({ operation }) => operation.id });
      fw.bulk(api, typeOf<{ type: "delete"; table: "account" | "contact"; id: string }[]>());
      fw.bulk(loose, [id].map((fax) => ({ type: "create", table: "any", data: { fax } })));
      fw.bulk(loose, typeOf<fw.Operation[]>(), typeOf<fw.BulkOptions>());
      fw.transaction(loose, (changes: fw.ChangeSet) => void changes.create("any", { thing: 1 }));
      fw.transaction(loose, typeOf<fw.Operation[]>());
    `);
    refuses(
      [`fw.transaction(api, (changes) => void changes.create("contact", { fx: "" }));`, "contact has no column fx"],
      [`fw.transaction(api, (changes) => changes.associate(account, "contacts", depot));`, `'"fab_depot"' is not`],
      [`fw.transaction(api, [{ type: "create", table: "contact", data: { fx: "" } }]);`, "contact has no column fx"],
      [`fw.bulk(api, [{ type: "update", table: "contact", id, data: { ownerid: depot } }]);`, `'"fab_depot"' is not`],
      [`fw.bulk(api, [{ type: "delete", table: "contcat", id }]);`, `"contcat"`],
    );
  });

  it("are checked for relationships and files", () => {
    accepts(`
      fw.associate(api, account, "fab_account_region", region);
      fw.disassociate(api, region, "fab_account_region", anyRow);
      fw.associate(api, anyRow, "contacts", { entityType: "contact", id: { emailaddress1: "" } });
      fw.associate(loose, { entityType: "any", id: { code: 1 } }, "things", anyRow);
      fw.uploadFile(api, account, "fab_contract", typeOf<File>());
      fw.downloadFile(api, formContext.data.entity.getEntityReference(), "fab_contract");
      fw.deleteFile(loose, anyRow, "any");
    `);
    refuses(
      [`fw.associate(api, account, "contcts", contact);`, `"contcts"`],
      [`fw.disassociate(api, account, "contacts", region);`, `'"fab_region"' is not assignable`],
      [`fw.associate(contacts, account, "contacts", contact);`, `'"account"' is not assignable to type '"contact"'`],
      [`fw.downloadFile(api, account, "name");`, `parameter of type '"fab_contract"'`],
      [`fw.deleteFile(api, contact, "fax");`, "has no file or image column"],
    );
  });

  it("are completed by the editor, without the read-only columns", () => {
    const columns = completions(`api.create("contact", { ‸ })`);
    expect(columns).toContain("lastname");
    expect(columns).not.toContain("createdon");
    expect(completions(`api.create("account", { primarycontactid: { ‸ } })`)).toContain("lastname");
    expect(completions(`api.create("account", { ownerid: { id, entityType: "‸" } })`)).toContain("team");
    expect(completions(`api.get("contact", { ‸ })`)).toContain("emailaddress1");
  });
});
