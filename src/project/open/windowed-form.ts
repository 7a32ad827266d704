import { driveForm, type FormHost, type FormOptions, type MockForm, stateOf } from "../../testing/xrm/door.js";
import { FormWindow, type WindowHooks } from "../window/form-window.js";
import { scriptGlobals } from "../window/script-globals.js";
import type { WebResources } from "../window/web-resources.js";

/** A mock form whose handlers are found in a window of its own. No script has been loaded yet. */
export function openInWindow(
  options: FormOptions,
  resources: WebResources,
  host: Partial<FormHost> = {},
  hooks?: WindowHooks,
): { form: MockForm; formWindow: FormWindow } {
  const form = driveForm(
    { ...options },
    {
      ...host,
      openFrame: (url, control) => formWindow.openFrame(url, control).loaded,
      frameNow: (url, control) => formWindow.openFrame(url, control).window,
    },
  );
  const formWindow: FormWindow = new FormWindow(stateOf(form), resources, hooks);
  // The window needs the form's Xrm, so it comes second. The form looks a handler up only when it calls it.
  stateOf(form).options.scripts = scriptGlobals(formWindow.window, stateOf(form));
  return { form, formWindow };
}
