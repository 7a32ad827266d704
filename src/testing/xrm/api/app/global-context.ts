import type { FormState } from "../../model/form-state.js";
import { withGaps } from "../../refusals.js";
import { clientUrl, createAppProperties, createOrganizationSettings, createUserSettings, organisationPath } from "./settings.js";

const DESKTOP = 1;
const PHONE = 3;
/** The platform's own limits, which only a database setting changes. */
const ADVANCED_SETTINGS = new Map([
  ["MaxChildIncidentNumber", 100],
  ["MaxIncidentMergeNumber", 10],
]);

export function createGlobalContext(form: FormState): Xrm.GlobalContext {
  const orgPath = organisationPath(form);
  const user = createUserSettings(form);
  const organization = createOrganizationSettings(form);
  const app = createAppProperties(form);
  const retired = (call: string, instead: string, read: () => unknown): object => ({
    [call]() {
      form.discourage("deprecated", `The global context's ${call}`, instead);
      return read();
    },
  });
  // These are so common that a warning would drown the others.
  const noted = (call: string, instead: string, read: () => unknown): object => ({
    [call]() {
      form.noteDeprecated(`The global context's ${call}`, instead);
      return read();
    },
  });
  return withGaps(form, "globalContext", {
    client: {
      getClient: () => (form.device ? "Mobile" : "Web"),
      getClientState: () => (form.device ? "Offline" : "Online"),
      getFormFactor: () => (form.device ? PHONE : DESKTOP),
      isOffline: () => form.device !== undefined,
      isNetworkAvailable: () => form.device?.hasNetwork ?? true,
    },
    userSettings: user,
    organizationSettings: organization,
    getClientUrl: () => clientUrl(form),
    getVersion: () => "9.2.0.0",
    isOnPremises: () => orgPath !== "",
    isOnPremise: () => orgPath !== "",
    prependOrgName: (path: string) => orgPath + path,
    getWebResourceUrl: (name: string) => `${orgPath}/WebResources/${name}`,
    getAdvancedConfigSetting: (name: string) => ADVANCED_SETTINGS.get(name) ?? null,
    getCurrentAppName: async () => app.displayName,
    getCurrentAppProperties: async () => ({ ...app }),
    getCurrentAppUrl: () => app.url,
    getCurrentAppSetting(name: string) {
      const settings = form.options.settings?.appSettings;
      if (!settings) form.notGiven(`the app setting ${name}. Pass it to createForm in settings.appSettings.`);
      return Object.hasOwn(settings, name) ? settings[name] : null;
    },
    ...noted("getOrgUniqueName", "organizationSettings.uniqueName", () => organization.uniqueName),
    ...noted("getOrgLcid", "organizationSettings.languageId", () => organization.languageId),
    ...noted("getUserId", "userSettings.userId", () => user.userId),
    ...noted("getUserName", "userSettings.userName", () => user.userName),
    ...noted("getUserLcid", "userSettings.languageId", () => user.languageId),
    ...noted("getTimeZoneOffsetMinutes", "userSettings.getTimeZoneOffsetMinutes", () => user.getTimeZoneOffsetMinutes()),
    ...retired("getUserRoles", "userSettings.roles", () => user.roles.get().map(({ id }) => id)),
    ...retired("getIsAutoSaveEnabled", "organizationSettings.isAutoSaveEnabled", () => organization.isAutoSaveEnabled),
    ...retired("getCurrentTheme", "nothing in its place: it is always the default", () => "default"),
    ...retired("getQueryStringParameters", "formContext.data.attributes", () => queryStringParameters(form)),
  });
}

function queryStringParameters(form: FormState): object {
  const { options, backend, definition, id } = form;
  const own = {
    pagetype: "entityrecord",
    etn: options.table,
    etc: backend?.typeCode(options.table),
    id: id ? form.spellId(id) : undefined,
    formid: definition.id,
  };
  return { ...Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined)), ...options.parameters };
}
