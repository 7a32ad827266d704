import type { FormItem } from "../model/form-items.js";
import type { FormState } from "../model/form-state.js";
import { withGaps } from "../refusals.js";
import { flagOf } from "./arguments.js";
import { createCollection, withGet } from "./collection.js";
import { displayMembers } from "./control.js";
import { plainGuid } from "../../../solution/door.js";

/** The platform's own entries, such as `navActivities`, depend on features that metadata does not show. */
const BUILT_IN_ENTRY = /^nav[A-Z]/;

export function createFormSelector(form: FormState): Xrm.Controls.FormSelector {
  const { definition, options } = form;
  const items = form.formItems.map((item) => createFormItem(form, item));
  const unnamed = {
    ...createFormItem(form, { id: "", label: "", visible: true }),
    getId: () => form.notGiven("the id of a form whose FormXml gives none"),
    getLabel: () => definition.name ?? form.notGiven("the name of a form whose FormXml gives none"),
  };
  const list = (): Xrm.Controls.FormItem[] =>
    options.forms ? [...items] : form.notGiven("the table's other forms. Pass them to createForm in forms.");
  const collection = createCollection(form, list, (item) => item.getId(), "form");
  const get = (key?: string): unknown => collection.get(typeof key === "string" ? plainGuid(key) : key!);
  return withGaps(form, "formSelector", {
    getCurrentItem: () => items.find((item) => item.getId() === definition.id) ?? unnamed,
    items: withGet(collection, get),
  });
}

function createFormItem(form: FormState, item: FormItem): Xrm.Controls.FormItem {
  return {
    getId: () => item.id,
    getLabel: () => item.label,
    getVisible: () => item.visible,
    setVisible: (visible) => form.update(item, { visible: flagOf(form, "setVisible", visible) }),
    navigate() {
      const entityName = form.options.table;
      void form.showDialog("openForm", entityName, { entityName, ...(form.id && { entityId: form.id }), formId: item.id });
    },
  };
}

export function createNavigationItems(form: FormState): Xrm.Controls.Navigation {
  const items = form.navigationItems.map((item) => ({
    ...displayMembers(form, item),
    getId: () => item.id,
    setFocus: () => void form.showDialog("navigateTo", "related", { navigationItem: item.id }),
  }));
  const collection = createCollection(form, () => [...items], (item) => item.getId(), "navigation item");
  const get = (key?: string): unknown => {
    const isUnknown = typeof key === "string" && BUILT_IN_ENTRY.test(key) && !items.some((item) => item.getId() === key);
    return isUnknown ? form.notGiven(`the navigation item ${key}, which the FormXml does not list`) : collection.get(key!);
  };
  return withGaps(form, "ui.navigation", { items: withGet(collection, get) });
}
