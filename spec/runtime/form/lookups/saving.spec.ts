import { applyRules, setDisabled, setValue } from "xrm-formwright";
import { deferred, turns } from "../../../support/clock.js";
import { ash, ashby, birchEast, dune, dunwich, north, savedVisit, south } from "../../../support/places.js";
import { openUnder, SETUPS } from "./setups.js";

const MODES = { save: 1, saveAndClose: 2, deactivate: 5, saveAndNew: 59, autosave: 70 };
const TOWN = { control: "fab_townid", tiers: [{ fab_stateid: "fab_stateid" }] };
const COUNTY = { control: "fab_countyid", tiers: [{ fab_stateid: "fab_stateid" }] };
const NO_ACCESS = { status: 403, message: "No access" };

for (const setup of SETUPS) describe(`A save beside filterLookup ${setup.name}`, () => specsUnder(setup));

function specsUnder(setup) {
  /** The saved visit is in North, Ash and Birch East. */
  async function open(filters = [TOWN], formOptions = { id: savedVisit.id }) {
    const visit = openUnder(setup, formOptions);
    const { form, org } = visit;
    const modes = [];
    form.formContext.data.entity.addOnSave((context) => modes.push(context.getEventArgs().getSaveMode()));
    await form.load(() => filters.forEach(visit.filter));
    return Object.assign(visit, {
      modes,
      stored: (columns = ["fab_stateid", "fab_townid"]) =>
        columns.map((column) => org.rows("fab_visit").at(-1)[column]?.name ?? null),
      /** Runs the steps while the next answer about towns is held back. */
      async meanwhile(steps) {
        const hold = org.hold("fab_towns");
        await steps();
        hold.release();
        await form.settled();
      },
    });
  }

  for (const name of ["save", "saveAndClose", "saveAndNew"]) {
    it(`waits for the answer, and goes on as ${name}`, async () => {
      const { form, meanwhile, stored, modes, messages } = await open();
      await meanwhile(async () => {
        await form.change("fab_stateid", south);
        await form.save({ mode: MODES[name] });
        expect([stored(), messages()]).toEqual([["North", "Birch East"], [jasmine.stringMatching(/waiting for/)]]);
      });
      expect([stored(), messages(), form.closed]).toEqual([["South", null], [], name !== "save"]);
      expect(modes).toEqual([MODES[name], MODES[name]]);
    });
  }

  it("goes on once, in the mode of the last click that leaves the form", async () => {
    const { form, meanwhile, modes } = await open();
    await meanwhile(async () => {
      await form.change("fab_stateid", south);
      for (const mode of [MODES.saveAndClose, MODES.saveAndNew, MODES.save, MODES.autosave]) await form.save({ mode });
    });
    expect([modes.slice(4), form.closed]).toEqual([[MODES.saveAndNew], true]);
  });

  it("is stopped in a mode that no script can repeat, with a notice until the next save", async () => {
    const { form, meanwhile, stored, messages } = await open();
    await meanwhile(async () => {
      await form.change("fab_stateid", south);
      await form.save({ mode: MODES.deactivate });
    });
    expect([stored(), messages()]).toEqual([["North", "Birch East"], [jasmine.stringMatching(/Not saved.*Try again/)]]);
    await form.save();
    expect([stored(), messages()]).toEqual([["South", null], []]);
  });

  it("is skipped without a word if it is an autosave", async () => {
    const { form, meanwhile, stored, messages } = await open();
    await meanwhile(async () => {
      await form.change("fab_stateid", south);
      await form.save({ mode: MODES.autosave });
    });
    expect([stored(), messages()]).toEqual([["North", "Birch East"], []]);
  });

  it("waits for a whole chain, and for the rows that it selects", async () => {
    const town = { control: "fab_townid", tiers: [{ fab_countyid: "fab_countyid" }] };
    const { form, meanwhile, stored } = await open([town, COUNTY].map((each) => ({ ...each, autoSelect: true })));
    await meanwhile(async () => {
      await form.change("fab_stateid", south, { wait: false });
      await form.save({ mode: MODES.saveAndClose });
    });
    expect(stored(["fab_countyid", "fab_townid"])).toEqual([dune.name, dunwich.name]);
  });

  it("does not wait where no answer could change a value", async () => {
    const tiers = [{ fab_countyid: "fab_countyid" }, { fab_stateid: "fab_stateid" }];
    const { form, meanwhile, isLocked } = await open([{ ...TOWN, tiers }], { values: { fab_stateid: north } });
    await meanwhile(async () => {
      await form.change("fab_countyid", ash);
      expect([isLocked(), (await form.save()).saved]).toEqual([true, true]);
    });
  });

  it("says so when the answer has emptied a required lookup", async () => {
    const town = [{ name: "fab_townid", required: true }];
    const { form, meanwhile, stored, messages } = await open([TOWN], { id: savedVisit.id, town });
    await meanwhile(async () => {
      await form.change("fab_stateid", south);
      await form.save({ mode: MODES.saveAndClose });
    });
    expect([stored()[0], form.closed, messages()]).toEqual(["North", false, [jasmine.stringMatching(/^Not saved/)]]);
  });

  it("waits for a change that an OnSave handler makes, though that was added after the filter", async () => {
    const { form, filter, stored } = await open([]);
    const moveSouth = () => void setValue(form.formContext, "fab_stateid", south, { fireOnChange: true });
    await form.load(() => {
      filter(TOWN);
      form.formContext.data.entity.addOnSave(moveSouth);
    });
    await form.save();
    expect(stored()).toEqual(["South", null]);
  });

  it("waits for a change whose earlier OnChange handler is the one that saves", async () => {
    const { form, filter, stored } = await open([]);
    form.attribute("fab_stateid").addOnChange(() => form.formContext.data.entity.save());
    await form.load(() => void filter(TOWN));
    await form.change("fab_stateid", south);
    expect(stored()).toEqual(["South", null]);
  });

  for (const when of ["just before", "before a repeated OnLoad"]) {
    it(`waits for a trigger that a script has set without OnChange ${when}`, async () => {
      const { form, stored } = await open();
      await form.change("fab_townid", ashby);
      form.attribute("fab_stateid").setValue([south]);
      if (when.includes("OnLoad")) await form.load();
      await form.save();
      expect(stored()).toEqual(["South", null]);
    });
  }

  it("does not wait where a script has set the trigger and the lookup together", async () => {
    const { form, stored } = await open();
    form.attribute("fab_stateid").setValue([south]);
    form.attribute("fab_townid").setValue([dunwich]);
    expect([(await form.save()).saved, stored()]).toEqual([true, ["South", "Dunwich"]]);
  });

  it("waits for the lock on a changed lookup, which the platform might not submit", async () => {
    const { form, filter, stored } = await open([], { id: savedVisit.id, assume: { submitDisabledValues: false } });
    const answer = deferred();
    let isSlow = false;
    const tier = async () => (isSlow && (await answer.promise), { fab_name: "Dunwich" });
    await form.load(() => void filter({ ...TOWN, tiers: [tier], triggeringAttributes: ["fab_stateid"] }));
    await form.change("fab_townid", null);
    isSlow = true;
    await form.change("fab_stateid", south);
    await form.save();
    answer.resolve();
    await form.settled();
    expect(stored()).toEqual(["South", null]);
  });

  for (const [speed, value] of [
    ["at once", ({ values }) => (values.fab_name === "Moved" ? south : undefined)],
    ["later", async ({ values }) => (values.fab_name === "Moved" ? south : undefined)],
  ]) {
    it(`empties a lookup that rules disable for the change by which they set its trigger ${speed}`, async () => {
      const { form, stored } = await open();
      const columns = { fab_townid: { disabled: { fab_name: "Moved" } }, fab_stateid: { value } };
      await form.load(() => void applyRules({ formContext: form.formContext, columns }));
      await form.change("fab_name", "Moved");
      await form.save();
      expect(stored()).toEqual(["South", null]);
    });
  }

  it("empties a whole chain that was disabled after the change, also across a repeated OnLoad", async () => {
    const { form, org, stored } = await open([COUNTY, { ...TOWN, tiers: [{ fab_countyid: "fab_countyid" }] }]);
    const hold = org.hold("fab_counties");
    await form.change("fab_stateid", south);
    setDisabled(form.formContext, "fab_townid", true);
    await form.load();
    hold.release();
    await form.save();
    expect(stored()).toEqual(["South", null]);
  });

  it("leaves a lookup that a rule had disabled before the change", async () => {
    const { form, stored } = await open();
    const columns = { fab_townid: { disabled: { fab_name: "Fixed" } } };
    await form.load(() => void applyRules({ formContext: form.formContext, columns }));
    await form.change("fab_name", "Fixed");
    await form.change("fab_stateid", south);
    await form.save();
    expect(stored()).toEqual(["South", "Birch East"]);
  });

  it("asks again after a failure, and is stopped with the reason if that fails too", async () => {
    const { form, org, stored, messages } = await open();
    const recover = org.failWhen(({ url }) => (url.includes("fab_towns") ? NO_ACCESS : undefined));
    await form.change("fab_stateid", south);
    await form.save();
    expect([stored()[0], messages()]).toEqual([
      "North",
      jasmine.arrayContaining([jasmine.stringMatching(/Not saved.*No access/)]),
    ]);
    recover();
    await form.save();
    expect([stored(), messages()]).toEqual([["South", null], []]);
  });

  it("passes through one OnSave handler, however many filters and OnLoads there are", async () => {
    const { form, filter } = openUnder(setup, { assume: { stableObjects: true, mergeDuplicateHandlers: false } });
    const { entity } = form.formContext.data;
    const handlers = [];
    spyOn(entity, "addOnSave").and.callFake((handler) => handlers.push(handler));
    spyOn(entity, "removeOnSave").and.callFake(
      (handler) => handlers.includes(handler) && handlers.splice(handlers.indexOf(handler), 1),
    );
    await form.load(() => [TOWN, COUNTY].forEach((options) => filter({ ...options, validate: true })));
    await form.load();
    expect(handlers.length).toBe(1);
  });

  describe("and validate", () => {
    const validating = () => open([{ ...TOWN, validate: "Not here" }]);

    it("is stopped by a row that autoClear leaves, though the change has disabled the lookup", async () => {
      const { form, stored, messages } = await open([{ ...TOWN, validate: "Not here", autoClear: false }]);
      form.attribute("fab_stateid").addOnChange(() => setDisabled(form.formContext, "fab_townid", true));
      await form.change("fab_stateid", south);
      await form.save();
      expect([stored()[0], messages()]).toEqual(["North", ["Not here"]]);
    });

    for (const [town, expected, said] of [
      [ashby, "Ashby", []],
      [dunwich, birchEast.name, jasmine.arrayContaining(["Not here"])],
    ]) {
      it(`stores ${expected} when ${town.name} is entered just before`, async () => {
        const { form, meanwhile, stored, messages } = await validating();
        await meanwhile(async () => {
          await form.change("fab_townid", town);
          await form.save();
        });
        expect([stored()[1], messages()]).toEqual([expected, said]);
      });

      it(`stores ${expected} when the first check of ${town.name} has failed`, async () => {
        const { form, org, stored, messages } = await validating();
        org.failNext(NO_ACCESS, "fab_towns");
        await form.change("fab_townid", town);
        await form.save();
        expect([stored()[1], messages()]).toEqual([expected, said]);
      });

      for (const order of ["before", "after"]) {
        it(`stores ${expected} when a handler ${order} the filter's disables the lookup for ${town.name}`, async () => {
          const { form, stored } = await validating();
          form.attribute("fab_townid").addOnChange(() => setDisabled(form.formContext, "fab_townid", true));
          if (order === "before") await form.load();
          await form.change("fab_townid", town);
          await form.save();
          expect(stored()[1]).toBe(expected);
        });
      }

      it(`stores ${expected} when a script has set ${town.name} without OnChange`, async () => {
        const { form, stored } = await validating();
        form.attribute("fab_townid").setValue([town]);
        await form.save();
        await turns();
        expect(stored()[1]).toBe(expected);
      });
    }
  });
}
