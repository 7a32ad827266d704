import { readFileSync } from "node:fs";
import { createContext, runInContext } from "node:vm";
import { createForm } from "xrm-formwright/testing";
import { createPlaces, openVisit, savedVisit, south } from "./support/places.js";

/** A window without `Xrm`, `fetch` or storage, into which web resources are loaded as classic scripts. */
function load(files) {
  const window = createContext({ setTimeout, clearTimeout, AbortController });
  runInContext("var window = globalThis", window);
  for (const file of files) runInContext(readFileSync(`dist/webresources/${file}`, "utf8"), window);
  return window;
}

for (const ending of [".js", ".min.js"]) {
  describe(`the library's web resources (${ending})`, () => {
    const [library, classic] = [`formwright${ending}`, `formwright-classic${ending}`];

    it("define their globals and no more, twice and in any order", () => {
      for (const files of [
        [library, classic, library],
        [classic, classic, library],
      ]) {
        const window = load(files);
        expect(Object.keys(window).slice(4).sort()).toEqual(["CommonLib", "CrmWebApiLib", "Formwright"]);
        expect(typeof window.Formwright.createClient().list).toBe("function");
        expect(window.Formwright.isODataFormattable(new window.CrmWebApiLib.EntityReference("a", "b"))).toBeTrue();
      }
    });

    it("share one lock on a lookup", async () => {
      const { Formwright, CommonLib } = load([library, classic]);
      const form = createForm({ table: "lead", columns: [{ name: "customerid", targets: ["account", "contact"] }] });
      const options = { formContext: form.formContext, control: "customerid" };
      const first = Formwright.addAsyncPreSearch({ ...options, filteringEntity: "account", getFilter: () => "" });
      const second = CommonLib.addAsyncPreSearch({
        ...options,
        filteringEntity: "contact",
        getFilter: () => new Promise(() => {}),
      });
      await first.settled();
      expect(form.control("customerid").getDisabled()).toBeTrue();
      second.dispose();
      expect(form.control("customerid").getDisabled()).toBeFalse();
    });
  });
}

describe("two copies of the library on one form", () => {
  let first, second;
  beforeAll(() => {
    const code = readFileSync("dist/webresources/formwright.js", "utf8");
    [first, second] = [{}, {}].map((window) => (new Function(code).call(window), window.Formwright));
  });

  it("take each other's clients, rows and errors", async () => {
    const { url, fetch } = createPlaces();
    const api = first.createClient({ url, fetch });
    const row = await api.get("fab_visit", savedVisit.id, { select: ["fab_townid"] });
    const error = await api.delete("fab_visit", south.id).catch((thrown) => thrown);
    expect(first.DataverseError).not.toBe(second.DataverseError);
    expect([error instanceof second.DataverseError, new Error() instanceof second.DataverseError]).toEqual([
      true,
      false,
    ]);
    expect(second.getFormatted(row, "fab_townid")).toBe("Birch East");
    expect(await second.resolveFetchFilter(api, "fab_town", { fab_stateid: south })).toContain(south.id);
  });

  it("leave each other's notices", async () => {
    const { form, formContext, messages } = openVisit();
    first.onChange(formContext, "fab_name", () => Promise.reject(new Error("Too short")));
    const slower = second.onChange(formContext, "fab_name", () => new Promise((resolve) => setTimeout(resolve)));
    await form.change("fab_name", "A");
    await slower.settled();
    expect(messages()).toEqual([jasmine.stringContaining("Too short")]);
  });

  it("repeat a save once, when the filters of both have judged", async () => {
    const { form, formContext, org, api } = openVisit({ id: savedVisit.id });
    await form.load(() => {
      first.filterLookup({ formContext, api, control: "fab_countyid", tiers: [{ fab_stateid: "fab_stateid" }] });
      second.filterLookup({ formContext, control: "fab_townid", tiers: [{ fab_countyid: "fab_countyid" }] });
    });
    const onPostSave = jasmine.createSpy();
    formContext.data.entity.addOnPostSave(onPostSave);
    const hold = org.hold("/fab_count");
    await form.change("fab_stateid", south);
    await form.save();
    hold.release();
    await form.settled();
    const { fab_stateid, fab_countyid, fab_townid } = org.rows("fab_visit").at(-1);
    expect([fab_stateid.name, fab_countyid ?? null, fab_townid ?? null]).toEqual(["South", null, null]);
    expect(onPostSave).toHaveBeenCalledTimes(1);
  });
});
