import { command, enableRule } from "xrm-formwright";
import { deferred, useFakeClock } from "../../support/clock.js";
import { ashby, dunwich, openVisit, savedVisit } from "../../support/places.js";

const saved = (options) => openVisit({ id: savedVisit.id, subgrids: { towns: { table: "fab_town" } }, ...options });
const shown = (form) => form.dialogs.map(({ type, text }) => `${type}: ${text}`);

describe("command", () => {
  it("gets the same rows from a form, a main grid and a subgrid, and refreshes that place", async () => {
    const { form } = saved();
    const rows = [];
    const run = command((context) => void rows.push(context.rows));
    const [main, sub] = [form.mainGrid("fab_town"), form.subgrid("towns")].map((grid) => grid.select([ashby, dunwich]));
    await form.run(run);
    await main.run(run);
    await sub.run(run, { parameters: ["PrimaryControl", "SelectedControlSelectedItemReferences", "SelectedControl"] });
    await sub.select([]).run(run, { parameters: ["PrimaryControl", "SelectedControl"] });
    expect(rows).toEqual([[savedVisit], [ashby, dunwich], [ashby, dunwich], []]);
    expect([form.refreshes, main.refreshes, sub.refreshes]).toEqual([1, 1, 2]);
  });

  it("ignores a second click, and shows progress until it ends", async () => {
    const { form } = saved();
    const restore = form.install();
    const work = deferred();
    const action = jasmine.createSpy().and.returnValue(work.promise);
    const run = command(action, { progress: "Working" });
    const clicks = Promise.all([run(form.formContext), run(form.formContext)]);
    expect(form.progress).toBe("Working");
    work.resolve("3 rows done");
    await clicks.finally(restore);
    expect([action.calls.count(), form.progress, shown(form)]).toEqual([1, null, ["alert: 3 rows done"]]);
    action.calls.argsFor(0)[0].progress("Late");
    expect(form.progress).toBeNull();
  });

  it("runs on another row while it is running on one", async () => {
    const { form } = saved();
    const restore = form.install();
    const work = deferred();
    const action = jasmine.createSpy().and.returnValue(work.promise);
    const run = command(action, { progress: "Working" });
    const clicks = [ashby, dunwich, ashby].map(({ id }) => run([{ Id: id, TypeName: "fab_town" }]));
    work.resolve();
    await Promise.all(clicks).finally(restore);
    expect([action.calls.allArgs().map(([{ rows }]) => rows[0].id), form.progress]).toEqual([
      [ashby.id, dunwich.id],
      null,
    ]);
  });

  for (const passed of ["SelectedControlSelectedItemIds", "FirstSelectedItemId"]) {
    it(`gets a subgrid's selection from ${passed}, and not the form's row`, async () => {
      const action = jasmine.createSpy();
      const grid = saved().form.subgrid("towns").select([dunwich]);
      await grid.run(command(action), { parameters: ["PrimaryControl", passed] });
      expect(action.calls.argsFor(0)[0].rows).toEqual([dunwich]);
    });
  }

  it("gets no rows from a subgrid without a selection, and fails for ids that it cannot place", async () => {
    const { form, formContext } = saved();
    const seen = [];
    const run = command(({ rows }) => void seen.push(rows));
    await form.subgrid("towns").run(run, { parameters: ["PrimaryControl", "SelectedControlSelectedItemIds"] });
    await form.run(() => run(formContext, [ashby.id]));
    expect([seen, shown(form)]).toEqual([[[]], [jasmine.stringMatching(/^error: .*pass SelectedControl/)]]);
  });

  for (const [passed, value] of [
    ["a count", 1],
    ["an empty id", null],
  ]) {
    it(`takes ${passed} for a subgrid's only if CommandProperties says so, as a form's button passes the same`, async () => {
      const { form, formContext } = saved();
      const seen = [];
      const run = command(({ rows }) => void seen.push(rows));
      form.subgrid("towns").select(value ? [ashby] : []);
      for (const place of ["Form", "SubGridStandard"])
        await form.run(() => run(formContext, value, { SourceControlId: `fab_town|NoRelationship|${place}|fab.Run` }));
      await form.run(() => run(formContext, value));
      expect(seen).toEqual([[savedVisit], [savedVisit]]);
      expect(shown(form)).toEqual([jasmine.stringMatching(/^error: .*pass SelectedControl/)]);
    });
  }

  it("closes progress and reports a failure, and can run again", async () => {
    const { form, api } = saved();
    const run = command(async ({ progress }) => api.delete("fab_town", savedVisit.id, progress("Deleting")));
    await form.run(run);
    await form.run(run);
    const error = jasmine.stringMatching(/^error: fab_town With Id = \S+ Does Not Exist$/);
    expect([form.progress, form.refreshes, shown(form)]).toEqual([null, 0, [error, error]]);
  });

  it("asks first, and does nothing after a no", async () => {
    const { form } = saved();
    const action = jasmine.createSpy();
    const run = command(action, { confirm: ({ rows }) => `Close ${rows[0].name}?` });
    for (const answer of [false, true]) await form.run(run, form.answer("confirm", answer));
    expect([action.calls.count(), shown(form)[0]]).toEqual([1, "confirm: Close Saved?"]);
  });

  it("saves first, and gets the new row", async () => {
    const { form, org } = openVisit({ values: { fab_name: "New" } });
    const action = jasmine.createSpy();
    await form.run(command(action, { save: true }));
    expect(action.calls.argsFor(0)[0].rows).toEqual([
      { entityType: "fab_visit", id: org.rows("fab_visit")[1].fab_visitid, name: "New" },
    ]);
  });

  it("does not run when the save fails", async () => {
    const { form } = openVisit({ town: [{ name: "fab_townid", required: true }], values: { fab_name: "New" } });
    const action = jasmine.createSpy();
    await form.run(command(action, { save: true }));
    expect([action.calls.count(), form.dialogs.at(-1).type]).toEqual([0, "error"]);
  });

  it("does not run when a prevented save resolves", async () => {
    const { form, formContext } = saved();
    formContext.data.entity.addOnSave((context) => context.getEventArgs().preventDefault());
    const { save } = formContext.data;
    spyOn(formContext.data, "save").and.callFake(() => save().catch(() => {}));
    await form.change("fab_name", "Typed");
    const action = jasmine.createSpy();
    await form.run(command(action, { save: true }));
    expect([action.calls.count(), shown(form)]).toEqual([0, ["error: The form was not saved"]]);
  });

  it("keeps a subgrid's selection over the save", async () => {
    const { form, formContext } = saved();
    const grid = form.subgrid("towns").select([ashby]);
    formContext.data.entity.addOnPostSave(() => grid.gridContext.refresh());
    await form.change("fab_name", "Typed");
    const action = jasmine.createSpy();
    await grid.run(command(action, { save: true }), { parameters: ["PrimaryControl", "SelectedControl"] });
    expect(action.calls.argsFor(0)[0].rows).toEqual([ashby]);
  });

  it("takes no other list among the parameters for the selection", async () => {
    const grid = saved().form.mainGrid("fab_town");
    const rows = [];
    const run = command((context) => void rows.push(context.rows));
    for (const list of ["PrimaryItemIds", "SelectedControlAllItemReferences"])
      await grid.select([ashby]).run(run, { parameters: [list, "SelectedControl"] });
    expect(rows).toEqual([[ashby], [ashby]]);
  });

  it("reports a success although the row is gone and cannot be refreshed", async () => {
    const { form, api } = saved();
    await form.run(command(({ rows }) => api.delete("fab_visit", rows[0].id).then(() => "Deleted")));
    expect(shown(form)).toEqual(["alert: Deleted"]);
  });

  it("does not refresh away what the user has typed", async () => {
    const { form } = saved();
    await form.change("fab_name", "Typed");
    await form.run(command(() => {}));
    expect(form.attribute("fab_name").getValue()).toBe("Typed");
  });
});

describe("enableRule", () => {
  const clock = useFakeClock();
  const after = (seconds) => () => new Promise((resolve) => setTimeout(resolve, seconds * 1000, true));

  it("is true after 2 s, and false before the platform's 10 s", async () => {
    const { formContext } = saved();
    expect(await clock.finish(enableRule(after(2))(formContext))).toBeTrue();
    const start = clock.now();
    expect(await clock.finish(enableRule(after(11), { timeout: 60_000 })(formContext))).toBeFalse();
    expect(clock.now() - start).toBe(9000);
  });

  it("is false after a failure, which goes to onError", async () => {
    const onError = jasmine.createSpy();
    expect(await saved().form.isEnabled(enableRule(() => JSON.parse("{"), { onError }))).toBeFalse();
    expect(onError).toHaveBeenCalledOnceWith(jasmine.any(SyntaxError));
  });

  it("is false even if onError throws", async () => {
    const fail = () => JSON.parse("{");
    expect(await enableRule(fail, { onError: fail })()).toBeFalse();
  });

  it("answers for the new value while the check of the old one is pending", async () => {
    const { form, formContext } = saved();
    const rule = enableRule(async () => {
      const name = form.attribute("fab_name").getValue();
      await after(1)();
      return name === "New";
    });
    const old = rule(formContext);
    form.attribute("fab_name").setValue("New");
    expect(await clock.finish(Promise.all([old, rule(formContext)]))).toEqual([false, true]);
  });

  it("shares no answer between subgrids, lists of ids or buttons", async () => {
    const { form } = saved({ subgrids: { towns: { table: "fab_town" }, ports: { table: "fab_town" } } });
    const pairs = [
      ["towns", "ports"].map((name) => form.subgrid(name).gridContext),
      [[ashby.id], [dunwich.id]],
      [{ SourceControlId: "open" }, { SourceControlId: "close" }],
    ];
    for (const pair of pairs) {
      const rule = enableRule(({ parameters }) => parameters[0] === pair[0]);
      expect(await Promise.all(pair.map((parameter) => rule(parameter)))).toEqual([true, false]);
    }
  });

  it("checks once for a burst on the same rows, and again for other rows or later", async () => {
    const check = jasmine.createSpy().and.callFake(after(1));
    const rule = enableRule(check, { keepFor: 500 });
    const selection = ({ id }) => [{ Id: id, TypeName: "fab_town" }];
    await clock.finish(Promise.all([ashby, ashby, dunwich, ashby].map((town) => rule(selection(town)))));
    await rule(selection(ashby));
    expect(check).toHaveBeenCalledTimes(2);
    await clock.tick(500);
    await clock.finish(rule(selection(ashby)));
    expect(check).toHaveBeenCalledTimes(3);
  });
});
