import { control, depotFormXml, event, field } from "../depot-form.js";
import { alnwick, depot, filter, guid, names, north, openDepot } from "../depot-org.js";

describe("A mock form's subgrid", () => {
  const view = (number, name, conditions = "") => ({
    id: guid(number),
    table: "fab_town",
    name,
    fetchXml: `<fetch><entity name="fab_town"><attribute name="fab_name"/><attribute name="fab_regionid"/>
      <order attribute="fab_name"/>${conditions}</entity></fetch>`,
  });
  const views = [view(51, "All"), view(52, "Northern", filter("fab_regionid", north.id))];
  const towns = control("subgrid", "towns", {
    TargetEntityType: "fab_town",
    ViewId: `{${guid(51)}}`,
    RecordsPerPage: 3,
  });

  async function open(events = "", scripts = {}) {
    const formXml = depotFormXml([field("fab_name"), towns], `<events>${events}</events>`);
    const { org, form } = openDepot({ formXml, views, scripts });
    await form.load();
    return { org, form, grid: form.subgrid("towns"), context: form.control("towns") };
  }

  it("gives scripts a page of its view's rows, with their columns", async () => {
    const { grid, context } = await open();
    const rows = context.getGrid().getRows();
    expect([rows.getLength(), context.getGrid().getTotalRecordCount()]).toEqual([3, 4]);
    expect(rows.get(0).data.entity.attributes.get("fab_regionid").getValue()[0].name).toBe("North");
    expect(grid.rows[0].cells).toEqual({ fab_name: "Alnwick", fab_regionid: "North" });
  });

  it("is empty on a new row, and not guessed at on a stored one, when the metadata lacks its relationship", async () => {
    const subgrids = { towns: { table: "fab_town", relationship: "fab_unknown" } };
    const [fresh, stored] = [openDepot({ subgrids }).form, openDepot({ subgrids, id: depot.id }).form];
    for (const form of [fresh, stored]) await form.load();
    expect(fresh.subgrid("towns").rows).toEqual([]);
    expect(() => stored.subgrid("towns").rows).toThrowError(/lacks the relationship fab_unknown/);
  });

  it("changes its view", async () => {
    const { form, grid, context } = await open();
    const selector = context.getViewSelector();
    selector.setCurrentView({ entityType: 1039, id: `{${guid(52)}}` });
    await form.settled();
    expect([selector.getCurrentView().name, names(grid.rows)]).toEqual(["Northern", ["Alnwick", "Berwick"]]);
  });

  it("takes setFilterXml at the next refresh, with a warning, and reports a filter that is refused", async () => {
    const { form, grid, context } = await open();
    context.setFilterXml(`<fetch><entity name="fab_town">${filter("fab_name", "Dover")}</entity></fetch>`);
    context.refresh();
    await form.settled();
    expect(names(grid.rows)).toEqual(["Dover"]);
    expect(form.warnings).toEqual([jasmine.stringMatching(/^setFilterXml is undocumented\. Use a view/)]);
    context.setFilterXml(filter("fab_mayor", "Kim"));
    context.refresh();
    await expectAsync(form.settled()).toBeRejectedWithError(/The filter of towns failed: .*fab_mayor/);
  });

  it("runs its own OnChange for a cell, and not for the form's column of that name", async () => {
    const changed = [];
    const onChange = (context) => changed.push(context.getFormContext().getAttribute("fab_name").getValue());
    const registered = event('name="onchange" attribute="fab_name" control="towns"', "onChange");
    const { form, grid } = await open(registered, { onChange });
    await form.change("fab_name", "Pier");
    await grid.change(alnwick, "fab_name", "Alnmouth");
    expect(changed).toEqual(["Alnmouth"]);
  });

  it("lets OnRecordSelect lock a cell", async () => {
    const onSelect = (context) => context.getFormContext().getAttribute("fab_name").controls.get(0).setDisabled(true);
    const { grid } = await open(event('name="onrecordselect" control="towns"', "onSelect"), { onSelect });
    await expectAsync(grid.change(alnwick, "fab_name", "Alnmouth")).toBeRejectedWithError(/disabled in this row/);
  });

  it("saves a changed row, unless its OnSave cancels that", async () => {
    let cancels = true;
    const onSave = (context) => cancels && context.getEventArgs().preventDefault();
    const { org, grid } = await open(event('name="onsave" control="towns"', "onSave"), { onSave });
    const stored = () => org.rows("fab_town").find(({ fab_townid }) => fab_townid === alnwick.id).fab_name;
    await grid.change(alnwick, "fab_name", "Alnmouth");
    expect([(await grid.save())[0].reason, stored()]).toEqual(["prevented", "Alnwick"]);
    cancels = false;
    expect([await grid.save(), stored()]).toEqual([[{ saved: true, id: alnwick.id }], "Alnmouth"]);
  });
});
