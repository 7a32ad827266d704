import { compileWithDepots } from "./depots.js";

describe("A generated form type", () => {
  const { accepts, refuses, completions } = compileWithDepots();
  const filter = (more) => `fw.filterLookup({ formContext: form, api, ${more} });`;

  it("narrows getAttribute and getControl", () => {
    accepts(`
      same<Xrm.Attributes.StringAttribute>()(form.getAttribute("name"));
      same<Xrm.Attributes.NumberAttribute>()(form.getAttribute("revenue"));
      same<Xrm.Attributes.BooleanAttribute>()(form.getAttribute("fab_active"));
      same<Xrm.Attributes.DateAttribute>()(form.getAttribute("fab_opened"));
      same<1 | 2 | null>()(form.getAttribute("fab_kind").getValue());
      same<(1 | 2)[] | null>()(form.getAttribute("fab_days").getValue());
      same<Lookup<"fab_depot">[] | null>()(form.getAttribute("fab_depotid").getValue());
      form.getAttribute("fab_depotid").setValue([anyRow]);
      form.getAttribute("fab_depotid").setValue(null);
      same<Xrm.Controls.LookupControl>()(form.getControl("fab_depotid1"));
      same<Xrm.Controls.OptionSetControl>()(form.getControl("fab_kind"));
      same<Xrm.Controls.GridControl>()(form.getControl("Contacts"));
      same<Xrm.Controls.StandardControl | null>()(form.getControl("header_process_name"));
      same<Xrm.Attributes.Attribute[]>()(form.getAttribute());
      same<Xrm.Attributes.Attribute[]>()(form.getAttribute((attribute) => attribute.getIsDirty()));
      same<Xrm.Controls.Control | null>()(form.getControl(0));
      same<string>()(leadForm.getAttribute("rating").getText());
      same<Xrm.Attributes.Attribute>()(leadForm.getAttribute("other"));
    `);
    refuses(
      [`form.getAttribute("nme");`, "keyof AccountFormColumns"],
      [`form.getControl("Contcts");`, "keyof AccountFormControls"],
      [`form.getAttribute("fab_depotid").setValue([team]);`, `'"team"' is not assignable`],
    );
  });

  it("comes from a form context, and goes wherever one is wanted", () => {
    accepts(`
      const typed: AccountForm = typeOf<Xrm.Events.EventContext>().getFormContext();
      const cast = formContext as AccountForm;
      const plain: Xrm.FormContext = form;
      const lookup: Xrm.Attributes.LookupAttribute = form.getAttribute("fab_depotid");
      const attribute: Xrm.Attributes.Attribute = form.getAttribute("fab_depotid");
    `);
  });

  it("types the form of a command and an enable rule", () => {
    accepts(`
      fw.command<AccountForm>(({ formContext }) => void same<AccountForm>()(formContext), {
        confirm: ({ formContext }) => fw.getValue(formContext, "name") ?? "",
      });
      fw.enableRule<AccountForm | undefined>(({ formContext }) => (same<AccountForm | undefined>()(formContext), true));
      fw.command(({ formContext }) => void same<Xrm.FormContext | undefined>()(formContext));
    `);
    refuses([`fw.enableRule<AccountForm>(({ formContext }) => !fw.getValue(formContext, "nme"));`, '"nme"']);
  });

  it("narrows the names and values of the form functions", () => {
    accepts(`
      same<Lookup<"account" | "contact"> | null>()(fw.getLookup(form, "fab_customerid"));
      same<Date | null>()(fw.getValue(form, "fab_opened"));
      fw.setValue(form, "fab_kind", 2, { fireOnChange: true });
      fw.setValue(form, "fab_days", [1]);
      fw.setValue(form, "fab_active", null);
      fw.setValue(form, "fab_depotid", fw.getLookup(formContext, "any"));
      fw.setValue(form, "fab_depotid", [depot]);
      fw.setValue(emailForm, "to", [contact, "kim@example.org"]);
      fw.setValue(emailForm, "to", emailForm.getAttribute("to").getValue());
      fw.setDisabled(form, "name", true);
      fw.onChange(form, ["name", "revenue"], ({ formContext, column }) => {
        same<AccountForm>()(formContext);
        same<"name" | "revenue">()(column);
      });
    `);
    refuses(
      [`fw.getLookup(form, "name");`, `'"name"' is not assignable`],
      [`fw.getValue(form, "nme");`, "keyof AccountFormColumns"],
      [`fw.setValue(form, "revenue", "1");`, "parameter of type 'number"],
      [`fw.setValue(form, "fab_kind", 3);`, "'3' is not assignable"],
      [`fw.setValue(form, "fab_opened", "2026-01-01");`, "Date"],
      [`fw.setValue(form, "fab_depotid", team);`, `'"team"' is not assignable to type '"fab_depot"'`],
      [`fw.setDisabled(form, "nme", true);`, "keyof AccountFormColumns"],
      [`fw.setVisible(form, "nme", true);`, "keyof AccountFormColumns"],
      [`fw.setRequired(form, "nme", true);`, "keyof AccountFormColumns"],
      [`fw.onChange(form, ["name", "nme"], () => {});`, `"nme"`],
    );
  });

  it("checks addAsyncPreSearch", () => {
    const search = (more) => `fw.addAsyncPreSearch({ formContext: form, getFilter: () => "", ${more} });`;
    accepts(`
      fw.addAsyncPreSearch({
        formContext: form, control: "fab_depotid1", filteringEntity: "fab_depot", triggeringAttributes: ["name"],
        getFilter: async ({ formContext }) => fw.toFetchFilter({ fab_regionid: fw.getLookup(formContext, "fab_regionid") }),
      });
      ${search('control: "header_process_fab_depotid"')}
    `);
    refuses(
      [search('control: "name"'), `'"name"' is not assignable`],
      [search('control: "Contacts"'), `'"Contacts"' is not assignable`],
      [search('control: "fab_depotid", filteringEntity: "team"'), `'"team"' is not assignable to type '"fab_depot"'`],
      [search('control: "fab_depotid", triggeringAttributes: ["nme"]'), "keyof AccountFormColumns"],
    );
  });

  it("checks filterLookup's table, tiers and where", () => {
    accepts(`
      ${filter('control: "fab_depotid", tiers: [{ fab_regionid: "fab_regionid", fab_code: "name" }, { fab_seats: "revenue" }]')}
      ${filter('control: "fab_customerid", table: "account", where: { statecode: 0, ownerid: anyRow }, autoSelect: true')}
      ${filter('control: "fab_customerid", table: "account", tiers: [{ fab_kind: "fab_kind", fab_active: "fab_active", fab_opened: "fab_opened" }]')}
      ${filter('control: "fab_depotid", tiers: [async ({ formContext }) => ({ fab_regionid: fw.getLookup(formContext, "fab_regionid") }), { fab_code: "name" }]')}
      ${filter('control: "fab_depotid", tiers: [({ signal }) => (signal.aborted ? null : { fab_seats: { gt: 1 } })]')}
      fw.filterLookup({ formContext, api, control: "any", table: "fab_depot", tiers: [{ fab_code: "any" }] });
      fw.filterLookup({ formContext, api, control: "any", tiers: [{ any: "any" }] });
      fw.filterLookup({ formContext: form, api: typeOf<any>(), control: "fab_depotid", tiers: [{ any: "name" }] });
      fw.filterLookup({ formContext: form, api: loose, control: "fab_depotid", tiers: [{ any: "name" }], where: { any: 1 } });
    `);
    refuses(
      [filter('control: "name"'), `'"name"' is not assignable`],
      [filter('control: "fab_depotid", table: "account"'), `'"account"' is not assignable to type '"fab_depot"'`],
      [filter('control: "fab_customerid"'), "table is needed"],
      [filter('control: "ownerid"'), "is not in the client's schema"],
      [filter('control: "fab_depotid", tiers: [{ fab_region: "fab_regionid" }]'), "fab_depot has no column fab_region"],
      [filter('control: "fab_depotid", tiers: [{ fab_regionid: "fab_region" }]'), `Did you mean '"fab_regionid"'?`],
      [filter('control: "fab_depotid", tiers: [{ fab_regionid: "ownerid" }]'), "compared with fab_depot.fab_regionid"],
      [filter('control: "fab_depotid", tiers: [{ fab_seats: "name" }]'), "compared with fab_depot.fab_seats"],
      [filter('control: "fab_depotid", tiers: [() => ({ fab_seats: 1, seats: 1 })]'), "fab_depot has no column seats"],
      [filter('control: "fab_depotid", tiers: [({ signal }) => ({ fab_seats: 1, seats: 1 })]'), "no column seats"],
      [filter('control: "fab_depotid", where: { seats: 1 }'), "fab_depot has no column seats"],
    );
  });

  it("checks filterLookup's tiers and where without a client", () => {
    const alone = (more) => `fw.filterLookup({ formContext: form, control: "fab_depotid", ${more} });`;
    accepts(`
      ${alone('tiers: [{ fab_regionid: "fab_regionid", fab_code: "name" }], where: { fab_seats: { gt: 1 } }')}
      ${alone('tiers: [({ formContext }) => ({ fab_regionid: fw.getLookup(formContext, "fab_regionid") })]')}
      fw.filterLookup({ formContext: form, control: "fab_customerid", table: "account", tiers: [{ name: "name" }] });
      fw.filterLookup({ formContext, control: "any", tiers: [{ any: "any" }], where: { other: 1 } });
    `);
    refuses(
      [alone('tiers: [{ fab_region: "fab_regionid" }]'), "fab_depot has no column fab_region"],
      [alone('tiers: [{ fab_regionid: "fab_region" }]'), `Did you mean '"fab_regionid"'?`],
      [alone('tiers: [{ fab_seats: "name" }]'), "compared with fab_depot.fab_seats"],
      [alone("where: { seats: 1 }"), "fab_depot has no column seats"],
    );
  });

  it("takes filterLookup's type arguments spelled out: form, control, tables, tiers, where and table", () => {
    const spelled = (types, more) => `fw.filterLookup<AccountForm, ${types}>({ formContext: form, ${more} });`;
    const tables = "typeof api extends fw.TypedClient<infer Tables> ? Tables : never";
    accepts(`
      ${spelled(`"fab_depotid", ${tables}, [{ fab_code: "name" }], {}`, 'api, control: "fab_depotid", tiers: [{ fab_code: "name" }]')}
      ${spelled(`"fab_customerid", ${tables}, [], { name: string }, "account"`, 'api, control: "fab_customerid", table: "account", where: { name: id }')}
      ${spelled('"fab_depotid", any, [{ any: "name" }], {}', 'api: loose, control: "fab_depotid", tiers: [{ any: "name" }]')}
    `);
    refuses([spelled(`"fab_customerid", ${tables}, [], {}`, 'api, control: "fab_customerid"'), "table is needed"]);
  });

  it("is completed by the editor", () => {
    expect(completions(`form.getAttribute("‸")`)).toContain("fab_kind");
    expect(completions(`fw.getLookup(form, "‸")`)).toEqual(
      jasmine.arrayWithExactContents(["fab_customerid", "fab_depotid", "fab_regionid", "ownerid"]),
    );
    expect(completions(filter('control: "‸"'))).toContain("fab_depotid");
    expect(completions(filter('control: "fab_depotid", tiers: [{ ‸ }]'))).toContain("fab_seats");
    expect(completions(filter('control: "fab_depotid", tiers: [{ fab_code: "‸" }]'))).toContain("name");
    expect(completions(filter('control: "fab_depotid", where: { ‸ }'))).toContain("fab_seats");
  });

  it("is not needed: a plain form context takes any name", () => {
    accepts(`
      same<Lookup | null>()(fw.getLookup(formContext, id));
      same<unknown>()(fw.getValue(formContext, "any"));
      fw.setValue(formContext, "any", typeOf<unknown>());
      fw.setValue(formContext, id, depot);
      fw.setVisible(formContext, id, false);
      fw.setValue(typeOf<any>(), "any", fw.getLookup(typeOf<any>(), "other"));
      fw.onChange(formContext, ["a", id], ({ formContext }) => same<Xrm.FormContext>()(formContext));
      fw.addAsyncPreSearch({ formContext, control: "a", filteringEntity: "b", triggeringAttributes: ["c"], getFilter: () => "" });
      fw.addAsyncPreSearch(typeOf<fw.AsyncPreSearchOptions>());
      fw.filterLookup({ formContext, api: loose, control: "a", table: "b", tiers: [{ c: "d", e: "f" }, { c: "d" }, ({ signal }) => ({ g: 1 })] });
      fw.filterLookup(typeOf<fw.FilterLookupOptions>());
    `);
  });
});
