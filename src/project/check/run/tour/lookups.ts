import { type ControlState, fetchRows, messageOf, searchLookup } from "../../../../testing/xrm/door.js";
import type { Frame } from "../../blame/frame.js";
import { sentence, type Verdict } from "../../finding.js";
import type { Visit } from "../visit.js";
import { intercept } from "../witness.js";

/** Not what Microsoft documents, but not known to fail. */
const UNDOCUMENTED_FILTER = /custom filter (is empty|must be a <filter>)/;

/** The steps that search the lookups which scripts filter. */
export class LookupSteps {
  /** The last call that gave each lookup a filter or a view. */
  readonly #filterers = new Map<ControlState, () => Frame[]>();

  constructor(private readonly visit: Visit) {
    for (const control of visit.form.controls.values()) {
      for (const method of ["addCustomFilter", "addCustomView"]) {
        intercept(control.api, method, (add) => {
          this.#filterers.set(control, visit.evidence.moment().frames);
          return add();
        });
      }
    }
  }

  async searchFiltered(): Promise<void> {
    for (const control of this.visit.form.controls.values()) {
      const { lookup, shown, disabled, name } = control;
      if (!lookup || (lookup.onPreSearch.size === 0 && lookup.views.size === 0)) continue;
      const doubt = shown && !disabled ? undefined : "The lookup was hidden or locked, so a user may never get here.";
      await this.visit.step(`searching ${name}`, () => this.#search(control), doubt);
    }
  }

  async #search(control: ControlState): Promise<void> {
    const { form, requests, evidence } = this.visit;
    requests.ownProblem = undefined;
    try {
      await searchLookup(form, control, "");
      await this.#runCustomView(control);
    } catch (error) {
      if (!requests.ownProblem && evidence.explained.has(messageOf(error))) return;
      this.visit.report(this.#judge(control, messageOf(error)), this.#filterers.get(control)?.());
    }
  }

  /** A search leaves out the view's unknown columns, whereas the platform sends them. */
  async #runCustomView({ lookup }: ControlState): Promise<void> {
    const { backend, lastSearch } = this.visit.form;
    const view = [...(lookup?.views.values() ?? [])].find(({ fetchXml }) => fetchXml === lastSearch?.view);
    const table = view && backend?.findTable(view.table);
    if (backend && view && table) await fetchRows(backend, table, view.fetchXml);
  }

  #judge(control: ControlState, message: string): Verdict {
    const { ownProblem } = this.visit.requests;
    const problem = sentence(message);
    if (!this.#filterers.has(control))
      return { kind: "missing-data", problem, cause: "The lookup's own view needs more than the project has." };
    if (ownProblem) return this.visit.requests.judge(ownProblem);
    if (UNDOCUMENTED_FILTER.test(problem))
      return { kind: "warning", problem, cause: "The platform may let it pass. The search was not checked." };
    const isAboutXml = /custom (filter|view)/i.test(message);
    return isAboutXml
      ? { kind: "error", problem, cause: "The lookup shows an error." }
      : { kind: "not-simulated", problem };
  }
}
