import { fillForm } from "./actions/load.js";
import { createAttribute } from "./api/attribute.js";
import { createControl } from "./api/control.js";
import { createData } from "./api/data.js";
import { createUi } from "./api/ui.js";
import { createXrm } from "./api/xrm.js";
import { handOutFreshObjects } from "./fresh-objects.js";
import { FormState, type FormHost } from "./model/form-state.js";
import type { FormOptions } from "./options.js";

/** A form with its row and its client API, before any event has fired. */
export function openForm(options: FormOptions, host: FormHost): FormState {
  const form = new FormState(options, host);
  for (const attribute of form.attributes.values()) attribute.api = createAttribute(form, attribute);
  for (const control of form.allControls) control.api = createControl(form, control);
  const data = createData(form);
  const ui = createUi(form);
  form.formContext = {
    data,
    ui,
    getAttribute: data.entity.attributes.get as Xrm.FormContext["getAttribute"],
    getControl: ui.controls.get as Xrm.FormContext["getControl"],
  };
  Object.defineProperty(form.formContext, "context", {
    configurable: true,
    get() {
      form.discourage("undocumented", "formContext.context", "Xrm.Utility.getGlobalContext()");
      return form.xrm.Utility.getGlobalContext();
    },
  });
  if (!form.assume.stableObjects) handOutFreshObjects(form);
  form.xrm = createXrm(form);
  // The global context is made on first use, but a misspelt setting must not wait for that.
  if (options.settings) form.xrm.Utility.getGlobalContext();
  fillForm(form);
  return form;
}
