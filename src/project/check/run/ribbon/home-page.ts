import { viewSourceOf, type GridState } from "../../../../testing/xrm/door.js";
import type { Verdict } from "../../finding.js";
import type { Visit } from "../visit.js";

const MEMBER_OF_FORM = /^((get|set|add|remove|clear|fire|refresh)\w*|entity|process|controls|tabs|formSelector|save)$/;
const NO_FORM: Verdict = {
  kind: "error",
  problem: "A home grid has no form for Xrm.Page to read.",
  cause: "Pass SelectedControl, and read the selected rows.",
};

/** Makes a visit's window that of the table's list, where no form is open. */
export function showHomePage({ form, formWindow, evidence }: Visit, grid: GridState): void {
  const { xrm } = form;
  const nothing = (): null => {
    evidence.addClue({ value: null, fits: (member) => MEMBER_OF_FORM.test(member), verdict: () => NO_FORM });
    return null;
  };
  const page = { context: xrm.Utility.getGlobalContext(), getAttribute: nothing, getControl: nothing };
  Object.assign(xrm, { Page: Object.defineProperties(page, { data: { get: nothing }, ui: { get: nothing } }) });

  const view = viewSourceOf(form, grid);
  const shown = view && { viewId: form.spellId(view.id), viewType: "savedquery" };
  Object.assign(xrm.Utility, {
    getPageContext: () => ({ input: { pageType: "entitylist", entityName: grid.table, ...shown } }),
  });

  const { history, location } = formWindow.window;
  const address = new URL(location.href);
  address.searchParams.set("pagetype", "entitylist");
  if (view) address.searchParams.set("viewid", view.id);
  history.replaceState(null, "", address.href);
}
