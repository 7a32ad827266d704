import ribbonXml from "../../solution/depot-ribbon.xml";
import { alnwick, depot, north, openDepot, otherDepot } from "./depot-org.js";

const braced = ({ id }) => `{${id.toUpperCase()}}`;

describe("A mock form's commands", () => {
  let Depot;
  beforeEach(() => (Depot = jasmine.createSpyObj({ inspect: undefined, merge: undefined, canInspect: true })));
  const open = (options) => openDepot({ ribbonXml, scripts: { Fab: { Depot } }, ...options }).form;

  it("get the declared parameters, and no execution context", async () => {
    const form = open({ id: depot.id });
    await form.run("Inspect");
    expect(Depot.inspect).toHaveBeenCalledOnceWith(form.formContext, braced(depot), "café", 3, true);
  });

  it("are hidden by a rule about another place or table", async () => {
    const passes = (rule) =>
      open({
        ribbonXml: `<RibbonDiffXml><RuleDefinitions><EnableRules>
          <EnableRule Id="place">${rule}</EnableRule></EnableRules></RuleDefinitions></RibbonDiffXml>`,
      }).isEnabled("place");
    expect(await passes('<EntityRule Context="Form"/>')).toBeTrue();
    expect(await passes('<EntityRule Context="Form" EntityName="account"/>')).toBeFalse();
    expect(await passes('<EntityRule Context="HomePageGrid" EntityName="fab_depot"/>')).toBeFalse();
    expect(await passes('<FormEntityContextRule EntityName="fab_depot"/>')).toBeTrue();
    expect(await passes('<FormEntityContextRule EntityName="account"/>')).toBeFalse();
  });

  it("cannot be clicked while a rule hides them", async () => {
    expect(await open().isEnabled("fab.inspect")).toBeFalse();
    await expectAsync(open().run("Inspect")).toBeRejectedWithError(/hidden by Mscrm\.FormStateNotNew\./);
    Depot.canInspect.and.resolveTo(false);
    await expectAsync(open({ id: depot.id }).run("Inspect")).toBeRejectedWithError(/hidden by fab\.canInspect\./);
    expect(Depot.inspect).not.toHaveBeenCalled();
  });

  it("are listed when the name is not one of this place", async () => {
    await expectAsync(open().run("Merge")).toBeRejectedWithError(/There are: Inspect \(fab\.inspect\.button\)\./);
  });

  it("evaluate declared rules, and refuse those that are not simulated", async () => {
    const form = open({ id: depot.id });
    expect(await form.isEnabled("fab.newOrNamed")).toBeTrue();
    await form.change("fab_name", null);
    expect(await form.isEnabled("fab.newOrNamed")).toBeFalse();
    expect(await open().isEnabled("fab.newOrNamed")).toBeTrue();
    await expectAsync(form.isEnabled("fab.privileged")).toBeRejectedWithError(/^not simulated.*RecordPrivilegeRule/);
  });

  it("fail the test when they or their rules throw; such a rule counts as false", async () => {
    const broken = () => Promise.reject(new Error("Broken"));
    await expectAsync(open().run(broken)).toBeRejectedWithError("Broken");
    await expectAsync(open().isEnabled(broken)).toBeRejectedWithError("Broken");
    expect(await open({ scriptErrors: "collect" }).isEnabled(broken)).toBeFalse();
  });

  it("on a main grid get the selected rows and the grid", async () => {
    const grid = open().mainGrid();
    expect(await grid.select(depot).isEnabled("Merge")).toBeFalse();
    await grid.select([depot, { entityType: "fab_depot", id: otherDepot.id }]).run("Merge");
    const [rows, context] = Depot.merge.calls.argsFor(0);
    expect(rows.map(({ Id, Name, TypeName }) => [Id, Name, TypeName])).toEqual([
      [braced(depot), "Quay", "fab_depot"],
      [braced(otherDepot), "Yard", "fab_depot"],
    ]);
    expect([context, context.getGridType()]).toEqual([grid.gridContext, 1]);
    expect(() => grid.select(north)).toThrowError(/lists fab_depot, and has no fab_region/);
  });

  it("on a subgrid get the form as well, and see the related rows after a refresh", async () => {
    const subgrids = { towns: { table: "fab_town", relationship: "fab_region_fab_town_fab_regionid" } };
    const form = open({ table: "fab_region", id: north.id, columns: ["fab_name"], subgrids });
    await form.load();
    const towns = form.subgrid("towns").select(alnwick);
    const count = () => towns.gridContext.getGrid().getTotalRecordCount();
    expect(count()).toBe(2);
    const remove = async (formContext, grid, [id]) => {
      expect(formContext).toBe(form.formContext);
      expect(grid.getGrid().getSelectedRows().get(0).data.entity.getId()).toBe(id);
      await Xrm.WebApi.deleteRecord("fab_town", id);
      grid.refresh();
    };
    await towns.run(remove, { parameters: ["PrimaryControl", "SelectedControl", "SelectedControlSelectedItemIds"] });
    expect([count(), towns.refreshes]).toEqual([1, 1]);
  });

  it("on a many-to-many subgrid see the associated rows", async () => {
    const form = open({ id: depot.id, subgrids: { towns: { table: "fab_town", relationship: "fab_depot_town" } } });
    const getMetadata = () => ({ operationName: "Associate", operationType: 2 });
    const link = { target: depot, relationship: "fab_depot_town", relatedEntities: [alnwick], getMetadata };
    await form.Xrm.WebApi.online.execute(link);
    await form.load();
    await form.subgrid("towns").run(Depot.merge, { parameters: ["SelectedControlAllItemIds", { value: 1 }] });
    expect(Depot.merge).toHaveBeenCalledOnceWith([braced(alnwick)], 1);
  });
});
