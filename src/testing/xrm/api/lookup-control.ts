import { plainGuid } from "../../../solution/door.js";
import type { ControlState, LookupState } from "../model/control-state.js";
import type { FormState } from "../model/form-state.js";
import { describe, refuseName, requireText } from "../refusals.js";

const GUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

export function lookupMembers(form: FormState, { name, attribute }: ControlState, lookup: LookupState): object {
  const requireTarget = (table: string): string => {
    const targets = attribute?.facts.targets;
    return !targets?.length || targets.includes(table) ? table : refuseName(`target of ${name}`, table, targets);
  };
  return {
    addPreSearch: lookup.onPreSearch.add,
    removePreSearch: lookup.onPreSearch.remove,
    addOnLookupTagClick: lookup.onTagClick.add,
    removeOnLookupTagClick: lookup.onTagClick.remove,
    addCustomFilter(filter: unknown, table?: string | null) {
      const xml = requireText("addCustomFilter", filter);
      if (!lookup.filters) {
        form.warn(`addCustomFilter on ${name} was ignored: it counts only in a PreSearch handler, before any await.`);
        return;
      }
      lookup.filters.push(table ? { xml, table } : { xml });
      if (table && lookup.targets?.length && !lookup.targets.includes(table)) {
        form.warn(`A filter on ${name} restricts nothing: it is for ${table}, which the lookup does not search.`);
      }
    },
    addCustomView(id: string, table: string, _name: string, fetchXml: unknown, layoutXml: unknown, isDefault = false) {
      if (attribute?.facts.attributeType === "Owner")
        throw new Error("addCustomView does not work on an owner lookup.");
      if (!GUID.test(plainGuid(id))) throw new TypeError(`addCustomView takes a GUID as id, not ${describe(id)}.`);
      requireText("addCustomView's layoutXml", layoutXml);
      const view = { table: requireTarget(table), fetchXml: requireText("addCustomView's fetchXml", fetchXml) };
      lookup.views.set(plainGuid(id), view);
      if (isDefault) lookup.defaultView = id;
    },
    getDefaultView: () => lookup.defaultView ?? form.notGiven(`the default view of ${name}, which its form omits`),
    setDefaultView(id: unknown) {
      lookup.defaultView = requireText("setDefaultView", id);
      if (!lookup.views.has(plainGuid(lookup.defaultView))) {
        form.warn(`The saved view ${lookup.defaultView} is not simulated: ${name} searches all active rows.`);
      }
    },
    getEntityTypes: () => [...(lookup.targets ?? form.notGiven(`the targets of ${name} without metadata`))],
    setEntityTypes: (tables: string[]) => form.update(lookup, { targets: tables.map(requireTarget) }),
  };
}
