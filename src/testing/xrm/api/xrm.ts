import { escapeXml } from "../../../solution/door.js";
import type { FormState } from "../model/form-state.js";
import { newId } from "../model/values.js";
import { requireText, withGaps } from "../refusals.js";
import { createDevice } from "./device.js";
import { createNavigation } from "./navigation.js";
import { createUtility } from "./utility.js";
import { createWebApi } from "./web-api.js";

const APP_LEVELS = ["INFO", "SUCCESS", "ERROR", "WARNING", "INFO"] as const;

export function createXrm(form: FormState): Xrm.XrmStatic {
  // Each namespace is made on first use, since most tests use few of them.
  const namespaces: Record<keyof Xrm.XrmStatic, () => unknown> = {
    Page: () => ({ ...form.formContext, context: form.xrm.Utility.getGlobalContext() }),
    Utility: () => createUtility(form),
    WebApi: () => createWebApi(form),
    Navigation: () => createNavigation(form),
    Device: () => createDevice(form),
    App: () => createApp(form),
    Encoding: () => createEncoding(form),
    Panel: () => withGaps(form, "Xrm.Panel", {}, ["loadPanel"]),
    Mobile: () => ({ offline: form.xrm.WebApi.offline }),
  };
  const xrm = {} as Xrm.XrmStatic;
  for (const [name, create] of Object.entries(namespaces)) {
    let namespace: unknown;
    Object.defineProperty(xrm, name, {
      enumerable: true,
      configurable: true,
      get() {
        if (name === "Page") form.noteDeprecated("Xrm.Page", "executionContext.getFormContext()");
        return (namespace ??= create());
      },
      set: (replacement) => (namespace = replacement),
    });
  }
  return xrm;
}

function createApp(form: FormState): object {
  return {
    async addGlobalNotification({ message, level }: Xrm.App.Notification) {
      const id = newId();
      const text = requireText("addGlobalNotification's message", message);
      form.appNotifications.set(id, { id, message: text, level: APP_LEVELS[level] ?? "INFO" });
      form.changed();
      return id;
    },
    async clearGlobalNotification(id: string) {
      form.appNotifications.delete(id);
      form.changed();
    },
    sidePanes: withGaps(form, "Xrm.App.sidePanes", {}, ["createPane", "getAllPanes", "getPane", "getSelectedPane"]),
  };
}

function createEncoding(form: FormState): object {
  const encoders = ["xmlEncode", "xmlAttributeEncode", "htmlEncode", "htmlAttributeEncode"];
  return withGaps(form, "Xrm.Encoding", Object.fromEntries(encoders.map((name) => [name, escapeXml])), ["htmlDecode"]);
}
