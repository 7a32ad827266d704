import { addAsyncPreSearch, setDisabled, toFetchFilter } from "xrm-formwright";
import { deferred, turns, useFakeClock } from "../../../support/clock.js";
import { ALL_TOWNS, ashby, north, openVisit, savedVisit, south } from "../../../support/places.js";

const only = (name, column = "fab_name") => toFetchFilter({ [column]: name });

/** Adds a filter whose runs the spec answers. */
function addFilter(formContext, options = {}) {
  const runs = [];
  const getFilter = ({ signal }) => runs[runs.push({ ...deferred(), signal }) - 1].promise;
  const handle = addAsyncPreSearch({
    formContext,
    control: "fab_townid",
    triggeringAttributes: ["fab_stateid"],
    getFilter,
    ...options,
  });
  const answer = (index, xml) => turns(1, runs[index].resolve(xml));
  const fail = (index, error) => turns(1, runs[index].reject(error));
  return { runs, handle, answer, fail };
}

function open(formOptions, options) {
  const visit = openVisit(formOptions);
  return { ...visit, ...addFilter(visit.formContext, options) };
}

describe("addAsyncPreSearch", () => {
  const clock = useFakeClock();

  it("runs at once, locks until the filter is there, and applies it in PreSearch", async () => {
    const { runs, answer, isLocked, offered } = open();
    expect([runs.length, isLocked()]).toEqual([1, true]);
    await answer(0, only("Ashby"));
    expect([isLocked(), await offered(), clock.timers()]).toEqual([false, ["Ashby"], 0]);
  });

  it("lets the newest run win: older ones are aborted, and neither unlock nor report", async () => {
    const { form, runs, answer, fail, isLocked, offered, messages } = open();
    for (const state of [north, south, north]) await form.change("fab_stateid", state);
    expect(runs.map((run) => run.signal.aborted)).toEqual([true, true, true, false]);
    await answer(0, only("Ashby"));
    await fail(1, new Error("Old"));
    expect([isLocked(), messages()]).toEqual([true, []]);
    await answer(3, only("Dunwich"));
    await answer(2, only("Ashby"));
    expect(await offered()).toEqual(["Dunwich"]);
  });

  it("settles when the newest run has, even if an older one never does", async () => {
    const { handle, runs } = open();
    const settled = handle.settled();
    const refreshed = handle.refresh();
    await turns();
    await expectAsync(settled).toBePending();
    runs[1].resolve("");
    await expectAsync(Promise.all([settled, refreshed])).toBeResolved();
  });

  it("locks and filters every control of the column, and passes over a quick view", async () => {
    const town = [
      "fab_townid",
      "fab_townid",
      "header_fab_townid",
      "header_process_fab_townid",
      { name: "fab_townid", place: "quickview" },
    ];
    const { answer, isLocked, offered } = open({ town }, { control: "header_fab_townid" });
    const names = ["fab_townid", "fab_townid1", "header_fab_townid", "header_process_fab_townid"];
    expect(names.map(isLocked)).toEqual(names.map(() => true));
    await answer(0, only("Ashby"));
    for (const name of names) expect([isLocked(name), await offered(name)]).toEqual([false, ["Ashby"]]);
  });

  it("never touches a control that was disabled, and never writes true on release", async () => {
    const { form, formContext, isLocked } = openVisit({
      town: [{ name: "fab_townid", disabled: true }, "header_fab_townid"],
    });
    const [designed, free] = ["fab_townid", "header_fab_townid"].map((name) =>
      spyOn(form.control(name), "setDisabled").and.callThrough(),
    );
    await addFilter(formContext).answer(0, "");
    expect([designed.calls.allArgs(), free.calls.allArgs(), isLocked()]).toEqual([[], [[true], [false]], true]);
  });

  it("leaves an inactive row locked", async () => {
    const { answer, isLocked } = open({ id: savedVisit.id, inactive: true });
    await answer(0, "");
    expect(isLocked()).toBeTrue();
  });

  it("shares the lock between two filters on one lookup", async () => {
    const { formContext, isLocked, offered } = openVisit();
    const [accounts, contacts] = ["account", "contact"].map((filteringEntity) =>
      addFilter(formContext, { control: "fab_customerid", filteringEntity }),
    );
    await accounts.answer(0, only("Kite", "name"));
    expect([isLocked("fab_customerid"), await offered("fab_customerid")]).toEqual([true, ["Kite"]]);
    await contacts.answer(0, only("Ito", "lastname"));
    expect([isLocked("fab_customerid"), (await offered("fab_customerid")).sort()]).toEqual([false, ["Ito", "Kite"]]);
  });

  it("offers no rows while a run is pending, and never the previous filter", async () => {
    const { form, answer, offered } = open();
    await answer(0, only("Ashby"));
    await form.change("fab_stateid", south);
    expect(await offered()).toEqual([]);
  });

  for (const control of ["fab_customerid", "fab_emailid"]) {
    it(`offers no rows meanwhile in ${control} too`, async () => {
      expect(await open({}, { control }).offered(control)).toEqual([]);
    });
  }

  for (const empty of ["", " ", null, undefined]) {
    it(`takes ${JSON.stringify(empty)} as no restriction`, async () => {
      const { form, answer } = open();
      await answer(0, empty);
      expect(form.preSearch("fab_townid")).toEqual([]);
    });
  }

  describe("after a failure", () => {
    const failures = {
      "a rejection": [() => Promise.reject({ message: "No access" }), "No access"],
      "a throw": [() => JSON.parse("{"), "JSON"],
      "a timeout": [() => new Promise(() => {}), "No answer within 30 s"],
      "an answer that is no XML": [() => ({ fab_name: "x" }), "must give FetchXML"],
    };
    for (const [name, [getFilter, cause]] of Object.entries(failures)) {
      it(`by ${name} unlocks, offers all, warns and calls onError, until the next success`, async () => {
        const [onError, spy] = [jasmine.createSpy(), jasmine.createSpy().and.callFake(getFilter)];
        const { form, handle, isLocked, offered } = open({}, { getFilter: spy, onError });
        await clock.finish(handle.settled());
        expect([isLocked(), await offered(), onError.calls.count()]).toEqual([false, ALL_TOWNS, 1]);
        expect(form.notifications).toEqual([
          jasmine.objectContaining({ level: "WARNING", message: jasmine.stringContaining(cause) }),
        ]);
        spy.and.returnValue("");
        await handle.refresh();
        expect(form.notifications).toEqual([]);
      });
    }

    it("aborts a run that timed out, and ignores its late answer", async () => {
      const { runs, answer, offered } = open({}, { timeout: 50 });
      await clock.tick(50);
      await answer(0, only("Ashby"));
      expect([runs[0].signal.aborted, await offered()]).toEqual([true, ALL_TOWNS]);
    });

    // Jasmine fails a spec on an unhandled rejection.
    it("survives an onError that throws or rejects, after a timeout too", async () => {
      for (const onError of [() => JSON.parse("{"), () => Promise.reject(new Error("No log"))]) {
        const [failed, late] = [open({}, { onError }), open({}, { onError, timeout: 50 })];
        await failed.fail(0, new Error("Down"));
        await clock.tick(50);
        for (const { isLocked, messages } of [failed, late])
          expect([isLocked(), messages().length]).toEqual([false, 1]);
      }
    });

    it("offers no rows if asked to", async () => {
      const { fail, isLocked, offered } = open({}, { whenFailed: "none" });
      await fail(0, new Error("Down"));
      expect([isLocked(), await offered()]).toEqual([false, []]);
    });
  });

  it("replaces the filter of an earlier OnLoad, also under another form context", async () => {
    const { form, offered, isLocked } = openVisit({ assume: { stableFormContext: false } });
    const filters = [];
    await form.load((context) => void filters.push(addFilter(context.getFormContext())));
    await filters[0].answer(0, only("Ashby"));
    await form.save();
    await filters[1].answer(0, only("Dunwich"));
    filters[0].handle.dispose();
    expect([isLocked(), await offered()]).toEqual([false, ["Dunwich"]]);
    await form.change("fab_stateid", north);
    expect(filters.map((filter) => filter.runs.length)).toEqual([1, 2]);
  });

  it("shares nothing between two open forms", async () => {
    const [first, second] = [open(), open()];
    await first.answer(0, only("Ashby"));
    expect([first.isLocked(), second.isLocked(), second.runs[0].signal.aborted]).toEqual([false, true, false]);
  });

  it("stops a save during the lock only if the lookup is required and empty", async () => {
    const town = [{ name: "fab_townid", required: true }];
    const { form, answer, messages } = open({ town });
    expect((await form.save()).saved).toBeFalse();
    expect(messages()).toEqual([jasmine.stringContaining("Not saved")]);
    await answer(0, "");
    expect([(await form.save()).reason, messages()]).toEqual(["required", []]);
    expect((await open({ town, values: { fab_townid: ashby } }).form.save()).saved).toBeTrue();
    expect((await open().form.save()).saved).toBeTrue();
  });

  it("names a control or a trigger that it cannot use, and changes nothing", () => {
    const { formContext, isLocked } = openVisit();
    expect(() => addFilter(formContext, { control: "fab_cityid" })).toThrowError("fab_cityid is not on the form");
    expect(() => addFilter(formContext, { control: "fab_name" })).toThrowError(
      "fab_name is not a lookup control on the form",
    );
    expect(() => addFilter(formContext, { triggeringAttributes: ["fab_zip"] })).toThrowError(
      "fab_zip is not on the form",
    );
    expect(isLocked()).toBeFalse();
  });

  it("removes its handlers, lock and warning on dispose", async () => {
    const { form, handle, runs, fail, isLocked, offered, messages } = open();
    await fail(0, new Error("Down"));
    await form.change("fab_stateid", north);
    handle.dispose();
    await handle.refresh();
    await form.change("fab_stateid", south);
    expect([runs.length, runs[1].signal.aborted, clock.timers()]).toEqual([2, true, 0]);
    expect([isLocked(), messages(), await offered()]).toEqual([false, [], ALL_TOWNS]);
  });

  for (const wishes of [[true], [false], [true, false], [false, true]]) {
    it(`holds the last wish of setDisabled(${wishes}) after release`, async () => {
      const { formContext, answer, isLocked } = open();
      for (const wish of wishes) setDisabled(formContext, "fab_townid", wish);
      expect(isLocked()).toBeTrue();
      await answer(0, "");
      expect(isLocked()).toBe(wishes.at(-1));
    });
  }
});
