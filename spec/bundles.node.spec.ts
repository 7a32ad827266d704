import { readFileSync } from "node:fs";
import { createContext, runInContext } from "node:vm";
import { createForm } from "xrm-formwright/testing";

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
