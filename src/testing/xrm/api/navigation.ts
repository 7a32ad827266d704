import type { Lookup } from "../../dataverse/door.js";
import type { FormState } from "../model/form-state.js";
import { requireText, withGaps } from "../refusals.js";
import { textOf, tolerate } from "./arguments.js";

/** The platform has them, so a script that calls one has not misspelt anything. */
const UNDOCUMENTED = ["navigateBack", "openBulkEditForm", "openDialog", "openTaskFlow"];

export function createNavigation(form: FormState): Xrm.Navigation {
  // Scripts often pass the text itself in place of the object that holds it.
  const showText = (type: "alert" | "confirm", call: string, strings: { text: string } | string): Promise<unknown> => {
    const given = typeof strings === "string" ? undefined : strings;
    const text = tolerate(form, () => requireText(call, given?.text), () => String(given ? (given.text ?? "") : strings));
    return form.showDialog(type, text, given ?? {});
  };
  const members = {
    async openAlertDialog(strings: Xrm.Navigation.AlertStrings) {
      await showText("alert", "openAlertDialog's text", strings);
    },
    async openConfirmDialog(strings: Xrm.Navigation.ConfirmStrings) {
      const answer = await showText("confirm", "openConfirmDialog's text", strings);
      return { confirmed: answer === true };
    },
    async openErrorDialog(options: Xrm.Navigation.ErrorDialogOptions) {
      const text = options.message ?? options.errorCode?.toString();
      await form.showDialog("error", textOf(form, "openErrorDialog's message", text), options);
    },
    async openForm(options: Xrm.Navigation.EntityFormOptions, formParameters?: object) {
      const table = requireText("openForm's entityName", options.entityName);
      const answer = await form.showDialog("openForm", table, {
        ...options,
        ...(formParameters && { formParameters }),
      });
      const saved = [answer ?? []].flat() as Lookup[];
      return { savedEntityReference: saved.length > 0 ? saved.map((row) => form.spellLookup(row)) : null };
    },
    async navigateTo(page: { pageType: string; entityId?: string }, navigationOptions?: object) {
      await form.showDialog("navigateTo", requireText("navigateTo's pageType", page.pageType), {
        ...page,
        ...navigationOptions,
      });
      // Only a new row's form has a result. Nobody is there to save it.
      return page.pageType === "entityrecord" && !page.entityId ? { savedEntityReference: null } : undefined;
    },
    openUrl(url: unknown, options?: object) {
      void form.showDialog("openUrl", requireText("openUrl", url), { ...options });
    },
    openFile(file: Xrm.Navigation.FileDetails) {
      void form.showDialog("openFile", requireText("openFile's fileName", file.fileName), file);
    },
    openWebResource(name: unknown, options?: object, data?: string) {
      void form.showDialog("openWebResource", requireText("openWebResource", name), { ...options, data });
    },
  };
  return withGaps(form, "Xrm.Navigation", members, UNDOCUMENTED);
}
