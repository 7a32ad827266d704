import { ORGANISATION_ID } from "../../../dataverse/door.js";
import { plainGuid } from "../../../../solution/door.js";
import type { FormState } from "../../model/form-state.js";
import { madeUpId } from "../../model/values.js";
import { refuseName } from "../../refusals.js";
import { createCollection } from "../collection.js";
import { dateFormattingInfo } from "./date-formats.js";

const ENGLISH = 1033;
const FIRST_NAME_FIRST = 1;
/** For a form without an organisation, whose test stubs the requests. The `.invalid` domain never resolves. */
const STAND_IN = {
  url: "https://org.invalid",
  user: { id: "00000000-0000-4000-8000-000000000001", name: "Test User" },
};
const currency = (): Xrm.LookupValue => ({ id: madeUpId("USD"), entityType: "transactioncurrency", name: "US Dollar" });

export function clientUrl(form: FormState): string {
  return (form.backend ?? STAND_IN).url;
}

/** On-premises, the organisation's name is the first part of every path. */
export function organisationPath(form: FormState): string {
  return new URL(clientUrl(form)).pathname.replace(/\/$/, "");
}

export function createUserSettings(form: FormState): Xrm.UserSettings {
  const { user } = form.backend ?? STAND_IN;
  const roles = form.options.roles?.map((role) => {
    const { id, name } = typeof role === "string" ? { id: madeUpId(`role ${role}`), name: role } : role;
    return { id: plainGuid(id), name, entityType: "role" };
  });
  const listRoles = (): Xrm.LookupValue[] => [...(roles ?? form.notGiven("roles. Pass them to createForm in roles."))];
  const settings = {
    userId: form.spellId(user.id),
    userName: user.name,
    languageId: ENGLISH,
    isRTL: false,
    isGuidedHelpEnabled: false,
    isHighContrastEnabled: false,
    defaultDashboardId: null,
    dateFormattingInfo: dateFormattingInfo(),
    transactionCurrency: currency(),
    roles: createCollection(form, listRoles, ({ id }) => id),
    getTimeZoneOffsetMinutes: () => 0 - new Date().getTimezoneOffset(),
    getSecurityRolePrivilegesInfo: () => notGiven(form, "user", "getSecurityRolePrivilegesInfo"),
  };
  return complete(form, "user", settings, {
    securityRolePrivileges: () => notGiven(form, "user", "securityRolePrivileges"),
    securityRoles() {
      form.discourage("deprecated", "userSettings.securityRoles", "userSettings.roles");
      return listRoles().map(({ id }) => id);
    },
    transactionCurrencyId() {
      form.discourage("deprecated", "userSettings.transactionCurrencyId", "userSettings.transactionCurrency");
      return settings.transactionCurrency.id;
    },
  });
}

export function createOrganizationSettings(form: FormState): Xrm.OrganizationSettings {
  const settings = {
    organizationId: ORGANISATION_ID,
    uniqueName: organisationPath(form).slice(1) || new URL(clientUrl(form)).hostname.split(".")[0],
    languageId: ENGLISH,
    baseCurrency: currency(),
    defaultCountryCode: null,
    fullNameConventionCode: FIRST_NAME_FIRST,
    isAutoSaveEnabled: true,
    isTrialOrganization: false,
    organizationExpiryDate: null,
    useSkypeProtocol: true,
  };
  return complete(form, "organization", settings, {
    attributes: () => notGiven(form, "organization", "attributes"),
    organizationGeo: () => notGiven(form, "organization", "organizationGeo"),
    baseCurrencyId() {
      form.discourage("deprecated", "organizationSettings.baseCurrencyId", "organizationSettings.baseCurrency");
      return settings.baseCurrency.id;
    },
  });
}

export function createAppProperties(form: FormState): Xrm.AppProperties {
  const appId = String(form.options.settings?.app?.appId ?? madeUpId("app"));
  const url = `${clientUrl(form)}/main.aspx?${new URLSearchParams({ appid: appId })}`;
  const pages = { webResourceId: null, webResourceName: null, welcomePageId: null, welcomePageName: null };
  return complete(form, "app", { appId, displayName: "Test App", uniqueName: "test_app", url, ...pages }, {});
}

function notGiven(form: FormState, owner: string, name: string): never {
  return form.notGiven(`${owner}Settings.${name}. Pass it to createForm in settings.${owner}.`);
}

/** Adds the properties that warn or throw, which are not enumerable so that a copy of the settings does neither. */
function complete<Settings>(
  form: FormState,
  owner: "user" | "organization" | "app",
  settings: object,
  getters: Record<string, () => unknown>,
): Settings {
  for (const [name, get] of Object.entries(getters)) Object.defineProperty(settings, name, { get, configurable: true });
  for (const [name, value] of Object.entries(form.options.settings?.[owner] ?? {})) {
    if (!Object.hasOwn(settings, name)) refuseName(`${owner} setting`, name, Object.getOwnPropertyNames(settings));
    Object.defineProperty(settings, name, { value, enumerable: true, writable: true });
  }
  return settings as Settings;
}
