import { selectTab } from "../actions/events.js";
import type { FormState } from "../model/form-state.js";
import type { SectionState, TabState } from "../model/tab-state.js";
import { requireBoolean, requireOneOf, requireText, withGaps } from "../refusals.js";
import { collectionOf } from "./collection.js";
import { displayMembers } from "./control.js";

const FORM_TYPES = { create: 1, update: 2, readOnly: 3, disabled: 4 };
const COLLECTION_METHODS = ["get", "forEach", "getLength"];

export function createUi(form: FormState): Xrm.Ui {
  const { events, visibleParts, definition } = form;
  for (const tab of form.tabs) tab.api = createTab(form, tab);
  const controls = [...form.controls.values()];
  const show = (part: keyof typeof visibleParts) => (visible: unknown) =>
    form.update(visibleParts, { [part]: requireBoolean("setVisible", visible) });
  const visibility = (part: keyof typeof visibleParts): object => ({
    getVisible: () => visibleParts[part],
    setVisible: show(part),
  });
  const currentForm = {
    getId: () => definition.id ?? form.notGiven("the id of a form whose FormXml gives none"),
    getLabel: () => definition.name ?? form.notGiven("the name of a form whose FormXml gives none"),
  };

  const members = {
    controls: collectionOf(form, controls, "control"),
    tabs: collectionOf(form, form.tabs, "tab"),
    quickForms: collectionOf(form, controls.filter((control) => control.definition.kind === "quickview"), "quick view"),
    addOnLoad: events.load.add,
    removeOnLoad: events.load.remove,
    addLoaded: events.loaded.add,
    removeLoaded: events.loaded.remove,
    getFormType: () => formType(form),
    setFormNotification(message: unknown, level: unknown, id = "") {
      form.notifications.set(id, {
        id,
        message: requireText("setFormNotification", message),
        level: requireOneOf("setFormNotification", level, ["ERROR", "WARNING", "INFO"]),
      });
      form.changed();
      return true;
    },
    clearFormNotification(id: string) {
      const existed = form.notifications.delete(id);
      form.changed();
      return existed;
    },
    refreshRibbon: () => form.update(form, { ribbonRefreshes: form.ribbonRefreshes + 1 }),
    close: () => form.update(form, { closed: true }),
    headerSection: {
      getBodyVisible: () => visibleParts.header,
      setBodyVisible: show("header"),
      getCommandBarVisible: () => visibleParts.commandBar,
      setCommandBarVisible: show("commandBar"),
      getTabNavigatorVisible: () => visibleParts.tabs,
      setTabNavigatorVisible: show("tabs"),
    },
    footerSection: visibility("footer"),
    process: withGaps(form, "ui.process", visibility("process"), ["getDisplayState", "setDisplayState", "reflow"]),
    formSelector: {
      getCurrentItem: () => withGaps(form, "formSelector item", currentForm, ["navigate", "getVisible", "setVisible"]),
      items: withGaps(form, "ui.formSelector.items", {}, COLLECTION_METHODS),
    },
    navigation: { items: withGaps(form, "ui.navigation.items", {}, COLLECTION_METHODS) },
  };
  return withGaps(form, "ui", members, ["getViewPortHeight", "getViewPortWidth", "setFormEntityName"]);
}

function formType({ readOnly, inactive, id }: FormState): number {
  if (readOnly) return FORM_TYPES.readOnly;
  if (inactive) return FORM_TYPES.disabled;
  return id ? FORM_TYPES.update : FORM_TYPES.create;
}

function createTab(form: FormState, tab: TabState): Xrm.Controls.Tab {
  for (const section of tab.sections) section.api = createSection(form, section);
  const members = {
    ...displayMembers(form, tab),
    sections: collectionOf(form, tab.sections, "section"),
    getName: () => tab.name,
    getParent: () => form.formContext.ui,
    getDisplayState: () => (form.activeTab === tab ? "expanded" : "collapsed"),
    // One tab is open at a time, so a tab collapses only by another's expanding.
    setDisplayState(state: unknown) {
      if (requireOneOf("setDisplayState", state, ["expanded", "collapsed"]) === "expanded") selectTab(form, tab);
    },
    setFocus: () => selectTab(form, tab),
    addTabStateChange: tab.onStateChange.add,
    removeTabStateChange: tab.onStateChange.remove,
  };
  return withGaps(form, "tab", members, ["getContentType", "setContentType"]);
}

function createSection(form: FormState, section: SectionState): Xrm.Controls.Section {
  return withGaps(form, "section", {
    ...displayMembers(form, section),
    controls: collectionOf(form, section.controls, "control"),
    getName: () => section.definition.name,
    getParent: () => section.tab.api,
  });
}
