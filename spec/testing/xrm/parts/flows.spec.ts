import { filterLookup } from "xrm-formwright";
import { choice, column, compare, goTo, literal, stage, stagesOf, step, workflow } from "../../../solution/xaml.js";
import { depot, filter, guid, names, north, openDepot } from "../depot-org.js";

describe("A mock form's process flow", () => {
  const opening = {
    name: "Opening",
    id: guid(70),
    stages: [
      { name: "Plan", id: guid(71), category: 0, steps: [{ column: "fab_bays", label: "Bays", required: true }] },
      { name: "Build", id: guid(72), steps: ["fab_townid"] },
      { name: "Open", id: guid(73) },
    ],
  };
  const stageNames = (stages) => stages.get().map((item) => item.getName());
  const reported = (call) => new Promise(call);
  let org, form, process;

  async function open(options = {}, flow = {}) {
    const columns = ["fab_name", "fab_size", "fab_townid"];
    ({ org, form } = openDepot({ id: depot.id, columns, flows: [{ ...opening, ...flow }], ...options }));
    process = form.formContext.data.process;
    await form.load();
  }

  it("tells scripts its stages and steps, and gives each step a control", async () => {
    await open();
    const active = process.getActiveStage();
    expect([process.getActiveProcess().getName(), process.getStatus()]).toEqual(["Opening", "active"]);
    expect(stageNames(process.getActivePath())).toEqual(["Plan", "Build", "Open"]);
    expect([active.getId(), active.getEntityName(), active.getCategory().getValue()]).toEqual([
      guid(71),
      "fab_depot",
      0,
    ]);
    expect(active.getSteps().map((item) => [item.getName(), item.getAttribute(), item.isRequired()])).toEqual([
      ["Bays", "fab_bays", true],
    ]);
    expect(stageNames(form.attribute("fab_townid").controls)).toEqual(["fab_townid", "header_process_fab_townid"]);
  });

  it("stops at an empty required step, and saves on the way to the next stage", async () => {
    await open();
    const events = [];
    const note = (name) => (context) => {
      const eventArgs = context.getEventArgs();
      events.push([name, eventArgs.getDirection?.(), eventArgs.getStage?.().getName()].join(" ").trim());
    };
    process.addOnPreStageChange(note("before"));
    process.addOnStageChange(note("after"));
    form.formContext.data.entity.addOnSave(note("save"));
    expect(await form.moveStage("next")).toBe("stageGate");
    await form.change("fab_bays", 2);
    expect(await form.moveStage("next")).toBe("success");
    expect(org.rows("fab_depot")[0].fab_bays).toBe(2);
    await form.moveStage("previous");
    expect(events).toEqual([
      "before Next Build",
      "save",
      "after Next Build",
      "before Previous Plan",
      "after Previous Plan",
    ]);
  });

  it("stays, unsaved, when a handler cancels the move", async () => {
    await open({ values: { fab_bays: 2 } });
    process.addOnPreStageChange((context) => context.getEventArgs().preventDefault());
    expect(await form.moveStage("next")).toBe("preventDefault");
    expect([process.getActiveStage().getName(), form.formContext.data.getIsDirty()]).toEqual(["Plan", true]);
  });

  it("tells a script's callback why it did not move", async () => {
    await open({}, { activeStage: "Build" });
    expect(await reported((done) => process.setActiveStage(guid(99), done))).toBe("invalid");
    expect(await reported(process.moveNext)).toBe("success");
    expect(await reported(process.moveNext)).toBe("end");
    expect(await reported((done) => process.setActiveStage(`{${guid(71).toUpperCase()}}`, done))).toBe("success");
    expect(await reported(process.movePrevious)).toBe("beginning");
    await form.change("fab_bays", 2);
    expect(await reported(process.moveNext)).toBe("dirtyForm");
  });

  it("selects a stage without making it the active one", async () => {
    await open();
    const selected = [];
    process.addOnStageSelected((context) => selected.push(context.getEventArgs().getStage().getName()));
    await form.selectStage("Open");
    expect([selected, process.getSelectedStage().getStatus()]).toEqual([["Open"], "inactive"]);
    expect(await reported(process.moveNext)).toBe("invalid");
    await expectAsync(form.selectStage("Shut")).toBeRejectedWithError(/There are: Plan, Build, Open/);
  });

  it("finishes only at its last stage, and is abandoned and reactivated at any", async () => {
    await open({}, { activeStage: "Build" });
    const statuses = [];
    process.addOnProcessStatusChange(() => statuses.push(process.getStatus()));
    expect(await form.setFlowStatus("finished")).toBe("invalid");
    await form.setFlowStatus("aborted");
    expect(await form.moveStage("next")).toBe("invalid");
    expect(await reported((done) => process.setStatus("active", done))).toBe("active");
    await form.moveStage("next");
    await form.setFlowStatus("finished");
    expect(statuses).toEqual(["aborted", "active", "finished"]);
  });

  it("gives a new row its instance with the first save", async () => {
    await open({ id: undefined, values: { fab_name: "Pier" } });
    expect([process.getInstanceId(), await reported(process.getProcessInstances)]).toEqual([null, {}]);
    await form.save();
    const instances = await reported(process.getProcessInstances);
    expect(instances[process.getInstanceId()].ProcessDefinitionID).toBe(opening.id);
  });

  it("gives way to another flow, with its controls", async () => {
    await open({
      flows: [opening, { name: "Closing", id: guid(80), stages: [{ name: "Empty", steps: ["fab_code"] }] }],
    });
    expect(await reported(process.getEnabledProcesses)).toEqual({ [guid(70)]: "Opening", [guid(80)]: "Closing" });
    expect(await reported((done) => process.setActiveProcess(guid(80), done))).toBe("success");
    const isThere = (name) => form.formContext.getControl(`header_process_${name}`) !== null;
    expect([isThere("fab_bays"), isThere("fab_code")]).toEqual([false, true]);
  });

  it("can hold back a stage's controls until it appears", async () => {
    await open({ assume: { flowControlsByStage: true } });
    expect(form.formContext.getControl("header_process_fab_townid")).toBeNull();
    await form.selectStage("Build");
    const control = form.control("header_process_fab_townid");
    control.addPreSearch(() => control.addCustomFilter(filter("fab_regionid", north.id)));
    expect(names(await form.search("header_process_fab_townid"))).toEqual(["Alnwick", "Berwick"]);
  });

  it("has a control filtered by filterLookup as soon as its stage appears", async () => {
    await open({
      assume: { flowControlsByStage: true },
      columns: ["fab_regionid", "fab_townid"],
      values: { fab_bays: 2, fab_regionid: north },
    });
    await form.load(
      () =>
        void filterLookup({
          formContext: form.formContext,
          control: "fab_townid",
          tiers: [{ fab_regionid: "fab_regionid" }],
        }),
    );
    await form.moveStage("next");
    expect(names(await form.search("header_process_fab_townid"))).toEqual(["Alnwick", "Berwick"]);
  });

  it("is null on a table that has none, and is not guessed at when the test does not say", async () => {
    await open({ flows: [] });
    expect([process.getActiveProcess(), process.getActiveStage()]).toEqual([null, null]);
    await open({ flows: undefined });
    expect(process.getActiveStage).toThrowError(/not simulated: .* Pass them to createForm in flows/);
  });

  describe("from XAML", () => {
    const [plan, survey, build, settle] = [71, 72, 73, 74].map(guid);
    const isLarge = compare(column("fab_size"), "Equal", literal("OptionSetValue", 2));
    const openXaml = (...parts) => open({ flows: [{ name: "Opening", xaml: workflow(...parts) }] });

    it("branches by the form's values, and stops at another table's stage", async () => {
      await openXaml(
        stagesOf(
          "fab_depot",
          stage({ name: "Plan", id: plan, next: build }, step("fab_code"), choice([isLarge, goTo(survey)])),
          stage({ name: "Survey", id: survey, next: build }, step("fab_code", { title: "Plot", required: true })),
          stage({ name: "Build", id: build, next: settle }),
        ),
        stagesOf("fab_town", stage({ name: "Settle", id: settle }, step("fab_mayor"))),
      );
      expect(stageNames(process.getActivePath())).toEqual(["Plan", "Build", "Settle"]);
      expect(await form.moveStage("Survey")).toBe("unreachable");
      await form.change("fab_size", "Large");
      expect(stageNames(process.getActivePath())).toEqual(["Plan", "Survey", "Build", "Settle"]);
      expect(form.control("header_process_fab_code_1").getLabel()).toBe("Plot");
      expect(form.formContext.getAttribute("fab_mayor")).toBeNull();
      const moves = [await form.moveStage("next"), await form.moveStage("next"), await form.moveStage("next")];
      expect(moves).toEqual(["success", "success", "crossEntity"]);
    });

    it("takes stages that name no next one in their order", async () => {
      await openXaml(stagesOf("fab_depot", stage({ name: "Plan", id: plan }), stage({ name: "Build", id: build })));
      expect(stageNames(process.getActivePath())).toEqual(["Plan", "Build"]);
    });

    it("is skipped, with a warning, when it leads to a stage that it lacks", async () => {
      await openXaml(stagesOf("fab_depot", stage({ name: "Plan", id: plan, next: build })));
      expect(form.warnings).toEqual([jasmine.stringMatching(/"Opening" is skipped: the way to the missing stage/)]);
      expect(process.getActiveStage).toThrowError(/not simulated/);
    });

    it("is skipped when none of its stages is of the form's table", async () => {
      await openXaml(stagesOf("fab_town", stage({ name: "Settle", id: settle })));
      expect(form.warnings).toEqual([jasmine.stringMatching(/"Opening" is skipped: .*fab_depot/)]);
    });
  });
});
