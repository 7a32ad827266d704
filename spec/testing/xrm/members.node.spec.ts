import { readFileSync } from "node:fs";
import ts from "typescript";
import { control, depotFormXml, field } from "./depot-form.js";
import { alnwick, depot, guid, openDepot } from "./depot-org.js";

const NOT_SIMULATED = {
  "Controls.AutoLookupControl": "hideAutoComplete showAutoComplete",
  "Controls.KbSearchControl": "getSelectedResults getTotalResultCount openSearchResult",
  "Controls.ProcessControl": "reflow",
  Device: "captureAudio captureImage captureVideo getBarcodeValue getCurrentPosition",
  Utility: "getAllowedStatusTransitions getLearningPathAttributeName",
};

/** The members that each interface of @types/xrm declares itself, by its name within `Xrm`. */
function readInterfaces() {
  const file = "node_modules/@types/xrm/index.d.ts";
  const interfaces = {};
  const visit = (node, path) => {
    const inner = ts.isModuleDeclaration(node) || ts.isInterfaceDeclaration(node) ? [...path, node.name.text] : path;
    if (!ts.isInterfaceDeclaration(node)) return ts.forEachChild(node, (child) => visit(child, inner));
    const required = node.members.filter((member) => member.name && !member.questionToken);
    interfaces[inner.slice(1).join(".")] = [...new Set(required.map((member) => member.name.text))];
  };
  visit(ts.createSourceFile(file, readFileSync(file, "utf8"), ts.ScriptTarget.Latest), []);
  return interfaces;
}

/** A form that has been given all that a form can be given. */
function openFullForm() {
  const columns = "name code bays size goods opened townid".split(" ").map((name) => field(`fab_${name}`));
  const formXml = depotFormXml([
    ...columns,
    control("subgrid", "towns", { TargetEntityType: "fab_town", RelationshipName: "fab_depot_town" }),
    control("subgrid", "all", { TargetEntityType: "fab_town" }),
    control("quickview", "town", {}, "fab_townid"),
    ...["webresource", "iframe", "kbsearch", "timeline"].map((kind) => control(kind, kind)),
  ]);
  const view = {
    table: "fab_town",
    name: "All",
    isDefault: true,
    fetchXml: '<fetch><entity name="fab_town"/></fetch>',
  };
  const options = {
    id: depot.id,
    formXml,
    columns: [{ name: "fab_open", type: "boolean" }],
    flows: [{ name: "Opening", stages: [{ name: "Plan", steps: ["fab_code"] }, { name: "Build" }] }],
    views: [
      { ...view, id: guid(51) },
      { ...view, id: guid(52), type: "lookup" },
    ],
    forms: [],
    quickViews: { town: ["fab_name"] },
    frames: { iframe: {} },
    roles: [],
    resources: { texts: {} },
    offline: { network: true },
    settings: {
      user: { securityRolePrivileges: [], getSecurityRolePrivilegesInfo: async () => ({}) },
      organization: { organizationGeo: "EUR" },
      appSettings: {},
    },
  };
  return openDepot(options, { actions: { fab_Inspect: () => ({}) } }).form;
}

/** The execution context of each kind of event. */
async function raiseEvents(form) {
  const contexts = {};
  const keep = (name) => (context) => void (contexts[name] = context);
  const { entity, process, addOnLoad } = form.formContext.data;
  addOnLoad(keep("DataLoad"));
  entity.addOnSave(keep("Save"));
  entity.addOnPostSave(keep("PostSave"));
  process.addOnStageChange(keep("StageChange"));
  process.addOnStageSelected(keep("StageSelected"));
  process.addOnProcessStatusChange(keep("ProcessStatusChanged"));
  form.control("fab_townid").addOnLookupTagClick(keep("LookupTagClick"));
  await form.load(keep("Load"));
  await form.change("fab_name", "Pier");
  await form.clickTag("fab_townid");
  await form.selectStage("Plan");
  await form.moveStage("next");
  await form.setFlowStatus("aborted");
  return contexts;
}

const within = (namespace, objects) =>
  Object.fromEntries(Object.entries(objects).map(([name, object]) => [`${namespace}.${name}`, object]));
const all = (names, object) => Object.fromEntries(names.split(" ").map((name) => [name, object]));

function eventObjects(contexts) {
  const objects = Object.entries(contexts).flatMap(([name, context]) =>
    (name === "Load" || name === "Save" ? ["", "Async"] : [""]).flatMap((suffix) => [
      [`${name}EventContext${suffix}`, context],
      [`${name}EventArguments${suffix}`, context.getEventArgs()],
    ]),
  );
  return { EventContext: contexts.Load, ...Object.fromEntries(objects) };
}

function controlObjects({ control: named, formContext: { ui } }) {
  const grid = named("all");
  const row = grid.getGrid().getRows().get(0);
  return {
    ...all("Control StandardControl StringControl AutoLookupControl UiKeyPressable UiLabelElement", named("fab_name")),
    ...all("UiCanGetDisabledElement UiCanSetDisabledElement UiFocusable", named("fab_name")),
    ...all("UiCanGetVisibleElement UiCanSetVisibleElement UiStandardElement", named("fab_name")),
    ...all("OptionSetControl UiCanGetOptionsElement", named("fab_size")),
    ...all("FramedControl IframeControl", named("iframe")),
    BooleanControl: named("fab_open"),
    NumberControl: named("fab_bays"),
    DateControl: named("fab_opened"),
    LookupControl: named("fab_townid"),
    MultiSelectOptionSetControl: named("fab_goods"),
    SilverlightControl: named("webresource"),
    KbSearchControl: named("kbsearch"),
    TimelineWall: named("timeline"),
    QuickFormControl: named("town"),
    GridControl: named("towns"),
    Grid: grid.getGrid(),
    "Grid.GridRow": row,
    "Grid.GridRowData": row.getData(),
    "Grid.GridEntity": row.data.entity,
    ViewSelector: grid.getViewSelector(),
    ViewSelectorItem: grid.getViewSelector().getCurrentView(),
    Tab: ui.tabs.get(0),
    Section: ui.tabs.get(0).sections.get(0),
    HeaderSection: ui.headerSection,
    FooterSection: ui.footerSection,
    ProcessControl: ui.process,
    FormSelector: ui.formSelector,
    FormItem: ui.formSelector.getCurrentItem(),
    Navigation: ui.navigation,
    NavigationItem: ui.navigation.items.get(0),
  };
}

/** An object for each interface that the platform implements. The others are data, or what a script passes in. */
async function platformObjects(form) {
  const { Xrm, formContext, attribute } = form;
  const { data, ui } = formContext;
  const context = Xrm.Utility.getGlobalContext();
  const [stage] = data.process.getActivePath().get();
  return {
    ...within("Events", eventObjects(await raiseEvents(form))),
    ...within("Controls", controlObjects(form)),
    ...within("Attributes", {
      ...all("Attribute StringAttribute", attribute("fab_name")),
      ...all("EnumAttribute OptionSetAttribute", attribute("fab_size")),
      NumberAttribute: attribute("fab_bays"),
      BooleanAttribute: attribute("fab_open"),
      DateAttribute: attribute("fab_opened"),
      MultiSelectOptionSetAttribute: attribute("fab_goods"),
      LookupAttribute: attribute("fab_townid"),
    }),
    ...within("ProcessFlow", {
      ProcessManager: data.process,
      Process: data.process.getActiveProcess(),
      Stage: stage,
      Step: stage.getSteps()[0],
    }),
    ...Xrm,
    XrmStatic: Xrm,
    MobileOffline: Xrm.Mobile.offline,
    WebApiOnline: Xrm.WebApi.online,
    WebApiOffline: Xrm.WebApi.offline,
    "App.PaneObject": await Xrm.App.sidePanes.createPane(),
    "Collection.ItemCollection": ui.tabs,
    GlobalContext: context,
    ClientContext: context.client,
    UserSettings: context.userSettings,
    OrganizationSettings: context.organizationSettings,
    FormContext: formContext,
    Data: data,
    Entity: data.entity,
    Ui: ui,
  };
}

const TOWN = ["fab_town", alnwick.id];
const FETCH = '<fetch><entity name="fab_town"/></fetch>';
const whoAmI = {
  getMetadata: () => ({ operationName: "WhoAmI", operationType: 1, boundParameter: null, parameterTypes: {} }),
};
const ARGUMENTS = {
  ...all("isActivityType getEntityMetadata retrieveRecord openEntityForm openQuickCreate", TOWN),
  ...all("setLabel setData setSrc setSearchQuery setNotification setFormEntityName showProgressIndicator", ["text"]),
  ...all("openUrl openWebResource htmlDecode htmlEncode htmlAttributeEncode xmlEncode xmlAttributeEncode", ["text"]),
  ...all("addCustomFilter setDefaultView", ["text"]),
  ...all("setVisible setDisabled setIsValid setShowTime setBodyVisible setCommandBarVisible setTabNavigatorVisible", [
    true,
  ]),
  ...all("openAlertDialog openConfirmDialog", [{ text: "text" }]),
  ...all("openErrorDialog addGlobalNotification", [{ message: "text" }]),
  ...all("navigateTo navigate", [{ pageType: "dashboard" }]),
  createRecord: ["fab_town", {}],
  updateRecord: [...TOWN, {}],
  retrieveMultipleRecords: ["fab_town"],
  execute: [whoAmI],
  executeMultiple: [[whoAmI]],
  invokeProcessAction: ["fab_Inspect"],
  getResourceString: ["texts", "key"],
  setRequiredLevel: ["none"],
  setSubmitMode: ["dirty"],
  setDisplayState: ["expanded"],
  setStatus: ["active"],
  setFormNotification: ["text", "INFO"],
  setEntityTypes: [["fab_town"]],
  setCurrentView: [{ id: guid(51) }],
  addNotification: [{ messages: ["text"] }],
  addOption: [{ value: 3, text: "text" }],
  addCustomView: [guid(53), "fab_town", "All", FETCH, ""],
  lookupObjects: [{ entityTypes: ["fab_town"] }],
  openForm: [{ entityName: "fab_town" }],
  openFile: [{ fileName: "text" }],
};

/** Reads a property, or calls a method. */
async function judge(object, member) {
  try {
    if (object[member] === undefined) return "undefined";
    if (member === "deleteRecord") await object[member]("fab_town", (await object.createRecord("fab_town", {})).id);
    else if (typeof object[member] === "function") await object[member](...argumentsOf(member));
    return "works";
  } catch (error) {
    return /^not simulated/.test(error.message) ? "not simulated" : error.message;
  }
}

const argumentsOf = (member) => ARGUMENTS[member] ?? (/^(add|remove|forEach)/.test(member) ? [() => {}] : []);

describe("The members of @types/xrm", () => {
  it("all work in a mock form, but for a few that say that they are not simulated", async () => {
    const interfaces = readInterfaces();
    const form = openFullForm();
    const objects = await platformObjects(form);
    for (const type of ["openForm", "openForm", "openForm", "lookupObjects", "pickFile"]) form.answer(type, []);
    for (const answer of [true, false]) form.answer("confirm", answer);
    const found = {};
    for (const [name, object] of Object.entries(objects)) {
      for (const member of interfaces[name]) (found[await judge(object, member)] ??= []).push(`${name}.${member}`);
    }

    const { works, ...others } = found;
    const gaps = Object.entries(NOT_SIMULATED).flatMap(([name, text]) =>
      text.split(" ").map((gap) => `${name}.${gap}`),
    );
    expect(others).toEqual({ "not simulated": jasmine.arrayWithExactContents(gaps) });
    expect(works.length).toBeGreaterThanOrEqual(419);
  });
});
