import { selectTab } from "../actions/events.js";
import type { FormState } from "../model/form-state.js";
import type { SectionState, TabState } from "../model/tab-state.js";
import { withGaps } from "../refusals.js";
import { adding, flagOf, oneOf, textOf } from "./arguments.js";
import { collectionOf } from "./collection.js";
import { displayMembers } from "./control.js";
import { createFormSelector, createNavigationItems } from "./form-items.js";

const FORM_TYPES = { create: 1, update: 2, readOnly: 3, disabled: 4 };
/** A mock form has no screen, so it tells of an ordinary one. */
const VIEWPORT = { width: 1024, height: 768 };

export function createUi(form: FormState): Xrm.Ui {
  const { events, visibleParts } = form;
  for (const tab of form.tabs) tab.api = createTab(form, tab);
  const controls = [...form.controls.values()];
  const show = (part: keyof typeof visibleParts) => (visible: unknown) =>
    form.update(visibleParts, { [part]: flagOf(form, "setVisible", visible) });
  const visibility = (part: keyof typeof visibleParts): object => ({
    getVisible: () => visibleParts[part],
    setVisible: show(part),
  });

  const members = {
    controls: collectionOf(form, () => [...form.controls.values()], "control"),
    tabs: collectionOf(form, form.tabs, "tab"),
    quickForms: collectionOf(form, controls.filter((control) => control.definition.kind === "quickview"), "quick view"),
    addOnLoad: adding(form, events.load),
    removeOnLoad: events.load.remove,
    addLoaded: adding(form, events.loaded),
    removeLoaded: events.loaded.remove,
    getFormType: () => formType(form),
    setFormNotification(message: unknown, level: unknown, id?: string | null) {
      form.notifications.set(id ?? "", {
        id: id ?? "",
        message: textOf(form, "setFormNotification", message),
        level: oneOf(form, "setFormNotification", level, ["ERROR", "WARNING", "INFO"]) ?? "INFO",
      });
      form.changed();
      return true;
    },
    clearFormNotification(id?: string | null) {
      const existed = form.notifications.delete(id ?? "");
      form.changed();
      return existed;
    },
    setFormEntityName: (name: unknown) => form.update(form, { tableLabel: textOf(form, "setFormEntityName", name) }),
    refreshRibbon: () => form.update(form, { ribbonRefreshes: form.ribbonRefreshes + 1 }),
    getViewPortWidth: () => VIEWPORT.width,
    getViewPortHeight: () => VIEWPORT.height,
    getCurrentControl() {
      form.discourage("deprecated", "ui.getCurrentControl", "executionContext.getEventSource()");
      return form.focus?.api ?? null;
    },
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
    process: withGaps(form, "ui.process", { ...visibility("process"), ...flowDisplayMembers(form) }, ["reflow"]),
    formSelector: createFormSelector(form),
    navigation: createNavigationItems(form),
  };
  return withGaps(form, "ui", members, ["setFormHtmlNotification"]);
}

function flowDisplayMembers(form: FormState): object {
  return {
    getDisplayState: () => form.flowDisplay,
    setDisplayState(state: unknown) {
      const flowDisplay = oneOf(form, "setDisplayState", state, ["expanded", "collapsed", "floating"]);
      if (flowDisplay) form.update(form, { flowDisplay });
    },
  };
}

function formType({ readOnly, inactive, id }: FormState): number {
  if (readOnly) return FORM_TYPES.readOnly;
  if (inactive) return FORM_TYPES.disabled;
  return id ? FORM_TYPES.update : FORM_TYPES.create;
}

function createTab(form: FormState, tab: TabState): Xrm.Controls.Tab {
  for (const section of tab.sections) section.api = createSection(form, section);
  let contentType = "cardSections";
  const members = {
    ...displayMembers(form, tab),
    sections: collectionOf(form, tab.sections, "section"),
    getName: () => tab.name,
    getParent: () => form.formContext.ui,
    getDisplayState: () => (form.activeTab === tab ? "expanded" : "collapsed"),
    // One tab is open at a time, so a tab collapses only by another's expanding.
    setDisplayState(state: unknown) {
      if (oneOf(form, "setDisplayState", state, ["expanded", "collapsed"]) === "expanded") selectTab(form, tab);
    },
    setFocus: () => selectTab(form, tab),
    addTabStateChange: adding(form, tab.onStateChange),
    removeTabStateChange: tab.onStateChange.remove,
    getContentType: () => contentType,
    setContentType(type: unknown) {
      contentType = oneOf(form, "setContentType", type, ["cardSections", "singleComponent"]) ?? contentType;
    },
  };
  return withGaps(form, "tab", members);
}

function createSection(form: FormState, section: SectionState): Xrm.Controls.Section {
  return withGaps(form, "section", {
    ...displayMembers(form, section),
    controls: collectionOf(form, section.controls, "control"),
    getName: () => section.definition.name,
    getParent: () => section.tab.api,
  });
}
