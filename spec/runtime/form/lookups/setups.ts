import { filterLookup } from "xrm-formwright";
import { openVisit } from "../../../support/places.js";

/** The ways in which a filter comes by its rows, each under the mock's switches that bear on it. */
export const SETUPS = [
  { name: "with a client", hasClient: true },
  { name: "through Xrm.WebApi" },
  { name: "offline", form: { offline: true } },
  { name: "with new objects each time", form: { assume: { stableObjects: false, stableFormContext: false } } },
];

/** A visit's form. Its `filter` calls `filterLookup` as a handler would, while the form is the global `Xrm`. */
export function openUnder(setup, formOptions = {}) {
  const visit = openVisit({ ...setup.form, ...formOptions, assume: { ...setup.form?.assume, ...formOptions.assume } });
  const { form, org } = visit;
  return Object.assign(visit, {
    filter(options) {
      const restore = form.install();
      try {
        return filterLookup({
          formContext: form.formContext,
          api: setup.hasClient ? visit.api : undefined,
          ...options,
        });
      } finally {
        restore();
      }
    },
    queries: () => org.requests.filter((request) => request.url.includes("/fab_towns")),
  });
}
