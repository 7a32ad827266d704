import { callUnawaited } from "../../actions/events.js";
import type { FormState } from "../../model/form-state.js";

type Callback = (() => unknown) | null | undefined;

/** The methods of `Xrm.Utility` that `Xrm.Navigation` has replaced. They still work on the platform. */
export function retiredUtilityMembers(form: FormState): object {
  const navigation = (call: string, instead: keyof Xrm.Navigation): Xrm.Navigation => {
    form.discourage("deprecated", `Xrm.Utility.${call}`, `Xrm.Navigation.${instead}`);
    return form.xrm.Navigation;
  };
  const afterwards = <Result>(dialog: PromiseLike<Result>, choose: (result: Result) => Callback): void =>
    void dialog.then((result) => callUnawaited(form, () => choose(result)?.()), form.report);
  return {
    alertDialog(message: unknown, onClose: Callback) {
      afterwards(navigation("alertDialog", "openAlertDialog").openAlertDialog({ text: String(message) }), () => onClose);
    },
    confirmDialog(message: unknown, onYes: Callback, onNo: Callback) {
      const dialog = navigation("confirmDialog", "openConfirmDialog").openConfirmDialog({ text: String(message) });
      afterwards(dialog, ({ confirmed }) => (confirmed ? onYes : onNo));
    },
    openEntityForm(entityName: string, entityId?: string | null, parameters?: Xrm.Utility.FormOpenParameters, window?: object) {
      const { formid: formId } = parameters ?? {};
      const options = { entityName, ...(entityId && { entityId }), ...(formId && { formId }), ...window };
      afterwards(navigation("openEntityForm", "openForm").openForm(options, parameters ?? undefined), () => undefined);
    },
    async openQuickCreate(entityName: string, createFromEntity?: Xrm.LookupValue, parameters?: Xrm.Utility.OpenParameters) {
      const options = { entityName, useQuickCreateForm: true, ...(createFromEntity && { createFromEntity }) };
      const result = await navigation("openQuickCreate", "openForm").openForm(options, parameters ?? undefined);
      // Unlike its successor, it gives one row and not an array.
      return { savedEntityReference: result.savedEntityReference?.[0] ?? null };
    },
    openWebResource(name: string, data?: string, width?: number, height?: number) {
      const size = { ...(width && { width }), ...(height && { height }) } as Xrm.Navigation.OpenWebresourceOptions;
      navigation("openWebResource", "openWebResource").openWebResource(name, size, data);
    },
    isActivityType(table: string) {
      form.discourage("deprecated", "Xrm.Utility.isActivityType", "Xrm.Utility.getEntityMetadata");
      return (form.backend?.findTable(table) ?? form.notGiven(`the table ${table}, which the metadata lacks`)).isActivity;
    },
  };
}
