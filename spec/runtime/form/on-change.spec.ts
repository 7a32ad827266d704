import { onChange } from "xrm-formwright";
import { deferred, turn } from "../../support/clock.js";
import { north, openVisit } from "../../support/places.js";

describe("onChange", () => {
  it("runs each handler once after a repeated OnLoad, those made by one loop too", async () => {
    const { form } = openVisit({ assume: { stableFormContext: false } });
    const calls = [];
    await form.load((context) => {
      for (const name of ["a", "b"]) onChange(context.getFormContext(), "fab_name", () => calls.push(name));
      onChange(context.getFormContext(), ["fab_name", "fab_stateid"], ({ column }) => calls.push(column));
    });
    await form.save();
    await form.change("fab_name", "x");
    await form.change("fab_stateid", north);
    expect(calls).toEqual(["a", "b", "fab_name", "fab_stateid"]);
  });

  for (const stableObjects of [true, false]) {
    it(`keeps both handlers of an async OnLoad that is listed twice, with stableObjects: ${stableObjects}`, async () => {
      const { form } = openVisit({ assume: { stableObjects } });
      const calls = [];
      for (const parameter of ["a", "b"]) {
        form.formContext.ui.addOnLoad(async (context) => {
          const formContext = context.getFormContext();
          await turn();
          onChange(formContext, "fab_name", () => calls.push(parameter));
        });
      }
      for (const fireOnLoad of [form.load, form.save, form.load]) {
        await fireOnLoad();
        calls.length = 0;
        await form.change("fab_name", `${form.attribute("fab_name").getValue()}x`);
        expect(calls).toEqual(["a", "b"]);
      }
    });
  }

  it("aborts an older run, and shows only the newest one's failure, until a success", async () => {
    const { form, formContext, messages } = openVisit();
    const runs = [];
    const handle = onChange(
      formContext,
      "fab_name",
      ({ signal }) => runs[runs.push({ ...deferred(), signal }) - 1].promise,
    );
    for (const name of ["a", "b"]) await form.change("fab_name", name);
    runs.forEach((run, index) => run.reject(new Error(`Run ${index}`)));
    await handle.settled();
    expect([runs[0].signal.aborted, messages()]).toEqual([true, [jasmine.stringMatching(/: Run 1$/)]]);
    await form.change("fab_name", "c");
    runs[2].resolve();
    await handle.settled();
    expect(messages()).toEqual([]);
  });

  it("stops on dispose", async () => {
    const { form, formContext } = openVisit();
    const handler = jasmine.createSpy();
    onChange(formContext, "fab_name", handler).dispose();
    await form.change("fab_name", "x");
    expect(handler).not.toHaveBeenCalled();
  });
});
