import type { FormState } from "../model/form-state.js";
import { newId } from "../model/values.js";
import { withGaps } from "../refusals.js";
import { createCollection } from "./collection.js";

const ENGLISH = 1033;
const DESKTOP = 1;
/** For a form without an organisation, whose test stubs the requests. The `.invalid` domain never resolves. */
const STAND_IN = {
  url: "https://org.invalid",
  user: { id: "00000000-0000-4000-8000-000000000001", name: "Test User" },
};
const GAPS = [
  "getAdvancedConfigSetting",
  "getCurrentAppName",
  "getCurrentAppProperties",
  "getCurrentAppSetting",
  "getCurrentAppUrl",
  "getCurrentTheme",
  "getIsAutoSaveEnabled",
  "getQueryStringParameters",
  "getUserRoles",
  "getWebResourceUrl",
];

export function createGlobalContext(form: FormState): Xrm.GlobalContext {
  const { url, user } = form.backend ?? STAND_IN;
  const { hostname, pathname } = new URL(url);
  const orgPath = pathname.replace(/\/$/, "");
  const uniqueName = orgPath.slice(1) || hostname.split(".")[0];
  const getTimeZoneOffsetMinutes = (): number => 0 - new Date().getTimezoneOffset();
  const roles = form.options.roles?.map((role) => ({
...(typeof role === "string" ? { id: newId(), name: role } : role), entityType: "role" }));
  const listRoles = (): Xrm.LookupValue[] => [...(roles ?? form.notGiven("roles. Pass them to createForm in roles."))];

  const userSettings = {
    userId: form.spellId(user.id),
    userName: user.name,
    languageId: ENGLISH,
    isRTL: false,
    roles: createCollection(form, listRoles, ({ id }) => id),
    getTimeZoneOffsetMinutes,
  };
  const members = {
    client: {
      getClient: () => "Web",
      getClientState: () => "Online",
      getFormFactor: () => DESKTOP,
      isOffline: () => false,
      isNetworkAvailable: () => true,
    },
    userSettings: withMissingProperties(form, "userSettings", userSettings, [
      "dateFormattingInfo",
      "defaultDashboardId",
      "getSecurityRolePrivilegesInfo",
      "isGuidedHelpEnabled",
      "isHighContrastEnabled",
      "securityRolePrivileges",
      "securityRoles",
      "transactionCurrency",
      "transactionCurrencyId",
    ]),
    organizationSettings: withMissingProperties(form, "organizationSettings", { uniqueName, languageId: ENGLISH }, [
      "baseCurrency",
      "baseCurrencyId",
      "defaultCountryCode",
      "isAutoSaveEnabled",
      "organizationGeo",
      "organizationId",
      "useSkypeProtocol",
    ]),
    getClientUrl: () => url,
    getVersion: () => "9.2.0.0",
    isOnPremises: () => orgPath !== "",
    isOnPremise: () => orgPath !== "",
    prependOrgName: (path: string) => orgPath + path,
    getOrgUniqueName: () => uniqueName,
    getOrgLcid: () => ENGLISH,
    getUserId: () => userSettings.userId,
    getUserName: () => user.name,
    getUserLcid: () => ENGLISH,
    getTimeZoneOffsetMinutes,
  };
  return withGaps(form, "globalContext", members, GAPS);
}

function withMissingProperties(form: FormState, owner: string, settings: object, missing: string[]): object {
  for (const name of missing) {
    Object.defineProperty(settings, name, { configurable: true, get: () => form.notSimulated(`${owner}.${name}`) });
  }
  return settings;
}
