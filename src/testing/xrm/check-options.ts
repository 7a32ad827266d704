import { DEFAULT_FORM_ASSUMPTIONS } from "./assumptions.js";
import type { FormColumn, FormOptions } from "./options.js";
import { describe, refuseName, requireBoolean, requireOneOf, requireText } from "./refusals.js";

const OPTIONS = Object.keys({
  org: true,
  table: true,
  formXml: true,
  columns: true,
  subgrids: true,
  quickViews: true,
  frames: true,
  id: true,
  values: true,
  readOnly: true,
  inactive: true,
  ribbonXml: true,
  scripts: true,
  missingLibraries: true,
  businessRules: true,
  flows: true,
  views: true,
  forms: true,
  quickCreate: true,
  parameters: true,
  settings: true,
  roles: true,
  resources: true,
  offline: true,
  scriptErrors: true,
  assume: true,
} satisfies Record<keyof FormOptions, true>);
const COLUMN_OPTIONS = "name place type targets options required label disabled visible".split(" ");
const VIEW_TYPES = "public advancedFind associated quickFind lookup".split(" ");
const FORM_TYPES = "main quickCreate quickView".split(" ");
const PLACES = "body header process quickview hidden".split(" ");
const TYPES = "text memo integer decimal double money boolean choice choices datetime lookup partylist".split(" ");

/** Tests are seldom type-checked, and a misspelt option would let one pass while it proves something else. */
export function checkOptions(options: FormOptions): void {
  requireText("createForm's table", options?.table);
  checkKeys("option of createForm", options, OPTIONS);
  const { id, formXml, columns = [], assume = {}, scriptErrors = "throw" } = options;
  if (id !== undefined) requireText("createForm's id", id);
  requireOneOf("createForm's scriptErrors", scriptErrors, ["throw", "collect"]);
  checkKeys("assumption", assume, Object.keys(DEFAULT_FORM_ASSUMPTIONS));
  for (const [name, value] of Object.entries(assume)) requireBoolean(`assume.${name}`, value);

  if (formXml === undefined && !options.columns) throw new TypeError("createForm needs formXml or columns.");
  if (!Array.isArray(columns)) throw new TypeError(`createForm's columns takes an array, not ${describe(columns)}.`);
  for (const column of columns) if (typeof column !== "string") checkColumn(column as FormColumn);
  checkParts(options);
  checkOffline(options);
}

function checkOffline({ offline = false }: FormOptions): void {
  if (typeof offline !== "object" || !offline || Array.isArray(offline)) {
    return void requireBoolean("createForm's offline, unless it is { tables, network },", offline);
  }
  const { tables = [], network = false } = offline;
  checkKeys("option of offline", offline, ["tables", "network"]);
  requireBoolean("offline.network", network);
  if (!Array.isArray(tables)) throw new TypeError(`offline.tables takes an array, not ${describe(tables)}.`);
}

function checkParts({ businessRules, flows, views, forms, settings = {} }: FormOptions): void {
  checkKeys("group of settings", settings, ["user", "organization", "app", "appSettings"]);
  checkList("businessRules", businessRules, "name xaml", "formId");
  checkList("views", views, "id table name fetchXml", "type isDefault layoutXml");
  checkList("forms", forms, "id table name", "type formXml");
  checkList("flows", flows, "name", "id activeStage xaml stages");
  for (const { name, type = "public" } of views ?? []) requireOneOf(`The type of the view ${name}`, type, VIEW_TYPES);
  for (const { name, type = "main" } of forms ?? []) requireOneOf(`The type of the form ${name}`, type, FORM_TYPES);
  for (const flow of flows ?? []) {
    if ("xaml" in flow) continue;
    if (!flow.stages?.length) throw new TypeError(`The flow ${flow.name} needs xaml, or at least one of stages.`);
    checkList("a flow's stages", flow.stages, "name", "id table category steps");
    for (const { steps } of flow.stages) {
      const described = Array.isArray(steps) ? steps.filter((step) => typeof step !== "string") : steps;
      checkList("a stage's steps", described, "column", "label required");
    }
  }
}

/** The keys are separated by spaces. */
function checkList(what: string, list: unknown, required: string, optional: string): void {
  if (list === undefined) return;
  if (!Array.isArray(list)) throw new TypeError(`${what} takes an array, not ${describe(list)}.`);
  for (const item of list as Record<string, unknown>[]) {
    const missing = required.split(" ").find((key) => item?.[key] === undefined);
    if (missing) throw new TypeError(`Each of ${what} needs ${missing}.`);
    checkKeys(`option of ${what}`, item, `${required} ${optional}`.split(" "));
  }
}

function checkColumn(column: FormColumn): void {
  const name = requireText("A column's name", column?.name);
  const { place = "body", type = "text", targets = [], required = false } = column;
  checkKeys(`option of the column ${name}`, column, COLUMN_OPTIONS);
  requireOneOf(`The place of ${name}`, place, PLACES);
  requireOneOf(`The type of ${name}`, type, TYPES);
  requireOneOf(`The required level of ${name}`, required, [true, false, "recommended"]);
  if (!Array.isArray(targets)) throw new TypeError(`The targets of ${name} take an array, not ${describe(targets)}.`);
}

function checkKeys(what: string, given: object, allowed: string[]): void {
  for (const key of Object.keys(given)) if (!allowed.includes(key)) refuseName(`${what} named`, key, allowed);
}
