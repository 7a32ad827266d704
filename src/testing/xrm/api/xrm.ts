import { escapeXml } from "../../../solution/door.js";
import type { FormState } from "../model/form-state.js";
import { newId } from "../model/values.js";
import { requireText, withGaps } from "../refusals.js";
import { createSidePanes } from "./app/side-panes.js";
import { createDevice } from "./device.js";
import { createNavigation } from "./navigation.js";
import { createUtility } from "./utility.js";
import { createWebApi } from "./web-api.js";

const ENTITIES = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'", nbsp: "\u00a0" }));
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
    Encoding: () => createEncoding(),
    Panel: () => ({
      loadPanel(url: string, title: string) {
        form.discourage("deprecated", "Xrm.Panel.loadPanel", "Xrm.App.sidePanes.createPane");
        void form.showDialog("openUrl", url, { title });
      },
    }),
    Mobile: () => createMobile(form),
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
  Object.defineProperty(xrm, "Internal", { configurable: true, get: () => createInternal(form) });
  return xrm;
}

function createMobile(form: FormState): object {
  return {
    get offline() {
      form.discourage("deprecated", "Xrm.Mobile.offline", "Xrm.WebApi.offline");
      const { offline } = form.xrm.WebApi;
      return { ...offline, isOfflineEnabled: (table: string) => offline.isAvailableOffline(table) };
    },
  };
}

function createApp(form: FormState): object {
  return {
    async addGlobalNotification({ message, level, action }: Xrm.App.Notification) {
      const id = newId();
      const text = requireText("addGlobalNotification's message", message);
      const actions = action?.eventHandler && [{ message: action.actionLabel, actions: [action.eventHandler] }];
      form.appNotifications.set(id, { id, message: text, level: APP_LEVELS[level] ?? "INFO", actions });
      form.changed();
      return id;
    },
    async clearGlobalNotification(id: string) {
      form.appNotifications.delete(id);
      form.changed();
    },
    sidePanes: createSidePanes(form),
  };
}

function createEncoding(): object {
  const encoders = ["xmlEncode", "xmlAttributeEncode", "htmlEncode", "htmlAttributeEncode"];
  const decode = (entity: string, decimal?: string, hex?: string, name = ""): string =>
    decimal || hex ? String.fromCodePoint(Number(decimal ?? `0x${hex}`)) : (ENTITIES.get(name) ?? entity);
  return {
    ...Object.fromEntries(encoders.map((name) => [name, escapeXml])),
    htmlDecode: (text: string) => text.replace(/&(?:#(\d{1,6})|#x([\da-f]{1,5})|(\w+));/gi, decode),
  };
}

/** The platform has it, so a script that uses it has not misspelt anything. */
function createInternal(form: FormState): object {
  form.discourage("undocumented", "Xrm.Internal", "the documented client API");
  const members = {
    isUci: () => true,
    getEntityCode: (table: string) => form.backend?.typeCode(table) ?? form.notGiven(`the type code of ${table}`),
  };
  return withGaps(form, "Xrm.Internal", members, ["getEntityName", "openDialog", "isFeatureEnabled"]);
}
