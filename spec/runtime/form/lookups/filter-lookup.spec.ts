import { addAsyncPreSearch, filterLookup, filterLookupsOnLoad, getValue, setValue } from "xrm-formwright";
import { turns, useFakeClock } from "../../../support/clock.js";
import * as places from "../../../support/places.js";
import { openUnder, SETUPS } from "./setups.js";

const { ALL_TOWNS, ash, ashby, birch, birchEast, cedar, dunwich, north, openVisit, savedVisit, south } = places;
const TIERS = [{ fab_stateid: "fab_stateid", fab_countyid: "fab_countyid" }, { fab_stateid: "fab_stateid" }];

for (const setup of SETUPS) describe(`filterLookup ${setup.name}`, () => specsUnder(setup));

function specsUnder(setup) {
  async function open(options = {}, formOptions = {}) {
    const visit = openUnder(setup, formOptions);
    const { form } = visit;
    await form.load(() => {
      visit.handle = visit.filter({ control: "fab_townid", table: "fab_town", tiers: TIERS, ...options });
    });
    const choose = async (state, county) => {
      await form.change("fab_stateid", state);
      await form.change("fab_countyid", county);
    };
    return Object.assign(visit, { choose });
  }

  const clock = useFakeClock();

  it("says that a where contains itself, or is too deep", async () => {
    const cycle = { or: [] };
    cycle.or.push({ not: cycle });
    const deep = Array.from({ length: 20_000 }).reduce((inner) => ({ not: inner }), {});
    for (const where of [cycle, deep]) {
      const onError = jasmine.createSpy();
      await open({ tiers: [], where, autoSelect: true, onError });
      expect(onError.calls.first().args[0].message).toMatch(/^The where contains itself/);
    }
  });

  for (const [county, towns, value] of [
    [ash, ["Ashby"], "Ashby"],
    [birch, ["Birch East", "Birch West"], null],
    [cedar, ["Ashby", "Birch East", "Birch West"], null],
  ]) {
    it(`offers ${towns} for ${county.name}, and selects ${value}`, async () => {
      const { choose, offered, nameIn } = await open({ autoSelect: true });
      await choose(north, county);
      expect([await offered(), nameIn()]).toEqual([towns, value]);
    });
  }

  it("passes over a tier with an empty input, asks nothing for the last, and selects only from the first", async () => {
    const { form, offered, queries, nameIn } = await open({ autoSelect: true });
    await form.change("fab_stateid", south);
    expect([await offered(), queries(), nameIn()]).toEqual([["Dunwich"], [], null]);
  });

  it("passes over a tier whose input is a customer of the other table", async () => {
    const tiers = [{ fab_accountid: "fab_customerid" }, { fab_contactid: "fab_customerid" }];
    const { form, api, offered, messages } = await open({ tiers });
    const ito = await api.create("contact", { lastname: "Ito" });
    await api.update("fab_town", dunwich.id, { fab_contactid: ito });
    await form.change("fab_customerid", ito);
    expect([await offered(), messages()]).toEqual([["Dunwich"], []]);
  });

  it("warns of a tier whose input can never match", async () => {
    const { form, messages } = await open({ tiers: [{ fab_countyid: "fab_stateid" }] });
    await form.change("fab_stateid", north);
    expect(messages()).toEqual([jasmine.stringContaining('fab_countyid cannot point at "fab_state"')]);
  });

  it("offers no rows while no tier is usable, or all that the fixed where allows", async () => {
    expect(await (await open()).offered()).toEqual([]);
    expect(await (await open({ whenEmpty: "all" })).offered()).toEqual(ALL_TOWNS);
    const where = { fab_name: { startsWith: "Birch" } };
    expect(await (await open({ whenEmpty: "all", where })).offered()).toEqual(["Birch East", "Birch West"]);
    expect(await (await open({ tiers: undefined, table: undefined, where })).offered()).toEqual([
      "Birch East",
      "Birch West",
    ]);
  });

  it("counts a tier's rows under the fixed where", async () => {
    const { choose, offered } = await open({ where: { fab_name: { ne: "Ashby" } } });
    await choose(north, ash);
    expect(await offered()).toEqual(["Birch East", "Birch West"]);
  });

  it("takes a function as a tier, and a date by its column's behaviour", async () => {
    const byName = async ({ formContext }) =>
      getValue(formContext, "fab_name") && { fab_name: { contains: getValue(formContext, "fab_name") } };
    const { form, offered } = await open({
      tiers: [byName, { fab_founded: "fab_day" }],
      triggeringAttributes: ["fab_name"],
    });
    await form.change("fab_day", new Date(1901, 2, 9));
    expect(await offered()).toEqual(["Ashby"]);
    await form.change("fab_name", "wich");
    expect(await offered()).toEqual(["Dunwich"]);
  });

  it("fires OnChange, so that a chain follows and is emptied", async () => {
    const { form, filter, nameIn } = await open({ autoSelect: true });
    filter({ control: "fab_countyid", tiers: [{ fab_stateid: "fab_stateid" }], autoSelect: true });
    await form.change("fab_stateid", south);
    expect([nameIn("fab_countyid"), nameIn()]).toEqual(["Dune", "Dunwich"]);
    await form.change("fab_stateid", null);
    expect([nameIn("fab_countyid"), nameIn()]).toEqual([null, null]);
  });

  for (const [county, options, value] of [
    [ash, {}, null],
    [cedar, {}, "Birch East"],
    [ash, { autoClear: false }, "Birch East"],
  ]) {
    it(`leaves ${value} after a change to ${county.name} with ${JSON.stringify(options)}`, async () => {
      const { form, choose, nameIn } = await open(options);
      await choose(north, birch);
      await form.pick("fab_townid", "Birch East");
      await form.change("fab_countyid", county);
      expect(nameIn()).toBe(value);
    });
  }

  it("changes nothing when a saved row is opened, saved or refreshed to other values", async () => {
    const { form, api, nameIn, offered, formContext } = await open(
      { autoSelect: true, validate: true },
      { id: savedVisit.id },
    );
    expect([nameIn(), await offered(), formContext.data.getIsDirty()]).toEqual(["Birch East", ["Ashby"], false]);
    await api.update("fab_visit", savedVisit.id, { fab_stateid: south });
    await form.refresh();
    expect([nameIn(), await offered(), formContext.data.getIsDirty(), form.notifications]).toEqual([
      "Birch East",
      ["Dunwich"],
      false,
      [],
    ]);
  });

  it("selects on a new form that opens with its inputs filled, and keeps a value that it opens with", async () => {
    const values = { fab_stateid: north, fab_countyid: ash };
    expect((await open({ autoSelect: true }, { values })).nameIn()).toBe("Ashby");
    expect((await open({ autoSelect: true }, { values: { ...values, fab_townid: dunwich } })).nameIn()).toBe("Dunwich");
  });

  for (const formOptions of [
    { readOnly: true },
    { inactive: true },
    { town: [{ name: "fab_townid", disabled: true }] },
  ]) {
    it(`changes nothing with ${JSON.stringify(formOptions)}`, async () => {
      const { form, formContext, nameIn } = await open({ autoSelect: true }, { id: savedVisit.id, ...formOptions });
      setValue(formContext, "fab_stateid", south, { fireOnChange: true });
      await form.settled();
      expect(nameIn()).toBe("Birch East");
    });
  }

  it("keeps what a script sets while it waits", async () => {
    const { form, org, formContext, choose, nameIn } = await open({ autoSelect: true });
    const hold = org.hold("fab_towns");
    await choose(north, ash);
    setValue(formContext, "fab_townid", dunwich);
    hold.release();
    await form.settled();
    expect(nameIn()).toBe("Dunwich");
  });

  it("takes one round trip and one run for triggers that change together", async () => {
    const { org, formContext, handle, queries, nameIn } = await open(
      { autoSelect: true },
      { values: { fab_townid: dunwich } },
    );
    org.latency = 100;
    setValue(formContext, "fab_stateid", north, { fireOnChange: true });
    setValue(formContext, "fab_countyid", ash, { fireOnChange: true });
    await clock.finish(handle.settled());
    expect([clock.now(), queries().length, nameIn()]).toEqual([100, 3, "Ashby"]);
  });

  it("finishes a change that a repeated OnLoad has cut short", async () => {
    const { form, org, nameIn } = await open({}, { id: savedVisit.id });
    const hold = org.hold("fab_towns");
    await form.change("fab_stateid", south);
    await form.load();
    hold.release();
    await form.settled();
    expect(nameIn()).toBeNull();
  });

  it("finishes a change that a new row's first save has overtaken", async () => {
    const { form, org, nameIn } = await open({}, { values: { fab_stateid: north, fab_townid: ashby } });
    const hold = org.hold("fab_towns");
    await form.change("fab_stateid", south);
    await form.save();
    hold.release();
    await form.settled();
    expect(nameIn()).toBeNull();
  });

  it("keeps what the user has chosen by hand after a failure", async () => {
    const { form, org, handle, nameIn } = await open({}, { id: savedVisit.id });
    org.failNext({ status: 403, message: "No access" });
    await form.change("fab_stateid", south);
    await form.pick("fab_townid", "Ashby");
    await handle.refresh();
    expect(nameIn()).toBe("Ashby");
  });

  it("selects nothing on a form that has closed", async () => {
    const { form, org, choose, nameIn } = await open({ autoSelect: true });
    const hold = org.hold("fab_towns");
    await choose(north, ash);
    form.close();
    hold.release();
    await form.settled();
    expect(nameIn()).toBeNull();
  });

  it("neither counts nor selects an inactive row, unless where asks by state", async () => {
    const retire = async (options, town) => {
      const visit = await open({ autoSelect: true, ...options });
      await visit.api.update("fab_town", town.id, { statecode: 1 });
      await visit.choose(north, town === ashby ? ash : birch);
      return [visit.nameIn(), await visit.offered()];
    };
    expect(await retire({}, ashby)).toEqual([null, ["Birch East", "Birch West"]]);
    expect(await retire({}, birchEast)).toEqual(["Birch West", ["Birch West"]]);
    expect((await retire({ where: { statecode: { in: [0, 1] } } }, ashby))[0]).toBe("Ashby");
  });

  it("does not select over a row of another table", async () => {
    const options = { control: "fab_customerid", table: "contact", tiers: [{ lastname: "fab_name" }] };
    const { form, nameIn } = await open({ ...options, autoSelect: true });
    await form.pick("fab_customerid", "Kite");
    await form.change("fab_name", "Ito");
    expect(nameIn("fab_customerid")).toBe("Kite");
  });

  it("shows the failure of a tier that throws, and leaves no rejection unhandled", async () => {
    const { messages } = await open({ tiers: [{ fab_zip: "fab_name" }, () => JSON.parse("{")] });
    await turns();
    expect(messages()).toEqual([jasmine.stringContaining("JSON")]);
  });

  it("is replaced as a whole by addAsyncPreSearch", async () => {
    const { form, formContext, choose, messages } = await open({ validate: true });
    await choose(north, ash);
    addAsyncPreSearch({ formContext, control: "fab_townid", filteringEntity: "fab_town", getFilter: () => "" });
    await form.settled();
    await form.pick("fab_townid", "Dunwich");
    expect(messages()).toEqual([]);
  });

  it("warns and keeps the value when a query fails", async () => {
    const { form, org, nameIn, messages, isLocked } = await open({}, { id: savedVisit.id });
    org.failNext({ status: 403, message: "No access" });
    await form.change("fab_stateid", south);
    expect([nameIn(), isLocked(), messages()]).toEqual(["Birch East", false, [jasmine.stringContaining("No access")]]);
  });

  describe("with validate", () => {
    it("flags a row that came past the filter, and blocks the save until it is gone", async () => {
      const { form, choose, messages } = await open({ validate: "Not here" });
      await choose(north, ash);
      await form.change("fab_townid", birchEast);
      expect([messages(), (await form.save()).reason]).toEqual([["Not here"], "notification"]);
      await form.change("fab_townid", ashby);
      expect([messages(), (await form.save()).saved]).toEqual([[], true]);
    });

    it("holds a save back until it knows", async () => {
      const { form, org, choose } = await open({ validate: true });
      await choose(north, ash);
      const hold = org.hold("fab_towns");
      await form.change("fab_townid", birchEast);
      expect((await form.save()).saved).toBeFalse();
      hold.release();
      await form.settled();
    });

    it("holds no save back for a value that nobody has touched", async () => {
      const org = places.createPlaces();
      const hold = org.hold("fab_towns");
      const { form } = await open({ validate: true }, { org, id: savedVisit.id });
      await form.change("fab_name", "Renamed");
      expect((await form.save()).saved).toBeTrue();
      hold.release();
      await form.settled();
    });

    it("flags a value that autoClear leaves, and drops the flag on dispose", async () => {
      const { form, handle, messages, offered } = await open(
        { validate: true, autoClear: false },
        { id: savedVisit.id },
      );
      await form.change("fab_stateid", south);
      expect(messages().length).toBe(1);
      handle.dispose();
      expect([messages(), await offered()]).toEqual([[], ALL_TOWNS]);
    });
  });
}

describe("filterLookup", () => {
  it("names what is wrong with its options", () => {
    const { formContext, api } = openVisit();
    const add = (options) => () => filterLookup({ formContext, api, control: "fab_townid", tiers: TIERS, ...options });
    expect(add({ tiers: [{ fab_stateid: "fab_regionid" }] })).toThrowError("fab_regionid is not on the form");
    expect(add({ tiers: [{}] })).toThrowError(/tiers must be a list/);
    expect(add({ tiers: [{ fab_townid: "fab_townid" }] })).toThrowError(/its own value/);
    expect(add({ control: "fab_customerid" })).toThrowError(/needs the option table. Its targets are account, contact/);
    expect(add({ table: "fab_county" })).toThrowError(/fab_townid cannot point at fab_county/);
    expect(add({ api: undefined })).toThrowError(/createClient/);
  });
});

describe("filterLookupsOnLoad", () => {
  async function load(...parameters) {
    const visit = openVisit({ values: { fab_stateid: south } });
    await visit.form.load((context) => filterLookupsOnLoad(context, ...parameters));
    return visit;
  }
  const town = { control: "fab_townid", tiers: TIERS };
  const county = { control: "fab_countyid", tiers: [{ fab_stateid: "fab_stateid" }] };

  it("takes objects, lists and JSON text", async () => {
    for (const parameters of [[town, county], [[town, county]], [JSON.stringify(town), JSON.stringify([county])]]) {
      const { offered, messages } = await load(...parameters);
      expect([await offered(), await offered("fab_countyid"), messages()]).toEqual([["Dunwich"], ["Dune"], []]);
    }
  });

  for (const [options, message] of [
    [{ ...county, autoselect: true }, /for fab_countyid: there is no option "autoselect". Nearest: autoSelect/],
    [{ ...county, autoSelect: "yes" }, /autoSelect must be true or false, not "yes"/],
    [{ ...county, tiers: county.tiers[0] }, /tiers must be a list/],
    [{ ...county, tiers: [{ fab_stateid: "fab_zip" }] }, /fab_zip is not on the form/],
    [{ ...county, tiers: [{ fab_statid: "fab_stateid" }] }, /no column "fab_statid". Nearest: fab_stateid/],
    [{ ...county, tiers: [{ fab_statid: "fab_name" }] }, /no column "fab_statid". Nearest: fab_stateid/],
    [{ tiers: TIERS }, /control is missing/],
    [{ control: "fab_countyid" }, /tiers or where is missing/],
    ["{control:", /JSON/],
    [7, /must be options in curly brackets, not 7/],
  ]) {
    it(`shows ${message} on the form, and still filters the others`, async () => {
      const { offered, messages } = await load(options, town);
      expect([messages(), await offered()]).toEqual([[jasmine.stringMatching(message)], ["Dunwich"]]);
    });
  }

  it("says which box to tick when it gets no execution context", () => {
    expect(() => filterLookupsOnLoad(town)).toThrowError(/Pass execution context/);
  });
});
