import { plainGuid, readXml } from "../../../solution/door.js";
import { defaultViewOf, savedView } from "../actions/views.js";
import type { ControlState, LookupState } from "../model/control-state.js";
import type { FormState } from "../model/form-state.js";
import { describe, messageOf, refuseName, requireText } from "../refusals.js";
import { adding, textOf, tolerate } from "./arguments.js";

const GUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

export function lookupMembers(form: FormState, { name, attribute }: ControlState, lookup: LookupState): object {
  const requireTarget = (table: string): string => {
    const targets = attribute?.facts.targets;
    if (!targets?.length || targets.includes(table)) return table;
    // A solution's files give only the targets whose relationships it holds.
    return tolerate(form, () => refuseName(`target of ${name}`, table, targets), () => table);
  };
  return {
    addPreSearch: adding(form, lookup.onPreSearch),
    removePreSearch: lookup.onPreSearch.remove,
    addOnLookupTagClick: adding(form, lookup.onTagClick),
    removeOnLookupTagClick: lookup.onTagClick.remove,
    addCustomFilter(filter: unknown, table?: string | null) {
      const xml = tolerate<string | undefined>(form, () => requireText("addCustomFilter", filter), () => undefined);
      if (xml === undefined) return;
      if (!lookup.filters) {
        form.warn(`addCustomFilter on ${name} was ignored: it counts only in a PreSearch handler, before any await.`);
        return;
      }
      lookup.filters.push(table ? { xml, table } : { xml });
      if (table && lookup.targets?.length && !lookup.targets.includes(table)) {
        form.warn(`A filter on ${name} restricts nothing: it is for ${table}, which the lookup does not search.`);
      }
    },
    addCustomView(id: string, table: string, title: string, fetchXml: unknown, layoutXml: unknown, isDefault = false) {
      if (attribute?.facts.attributeType === "Owner") return tolerate(form, refuseOwnerView, () => undefined);
      lookup.views.set(tolerate(form, () => requireViewId(id), () => plainGuid(String(id))), {
        id,
        name: title,
        table: requireTarget(table),
        layoutXml: usableLayout(form, textOf(form, "addCustomView's layoutXml", layoutXml)),
        fetchXml: requireText("addCustomView's fetchXml", fetchXml),
      });
      if (isDefault) lookup.defaultView = id;
    },
    getDefaultView: () =>
      lookup.defaultView ??
      defaultViewOf(form, lookup.targets?.[0] ?? "", "lookup")?.id ??
      form.notGiven(`the default view of ${name}, which its form omits`),
    setDefaultView(id: unknown) {
      lookup.defaultView = textOf(form, "setDefaultView", id);
      if (lookup.views.has(plainGuid(lookup.defaultView)) || savedView(form, lookup.defaultView)) return;
      const message = `The saved view ${lookup.defaultView} is not simulated: ${name} searches all active rows.`;
      form.warn(message, { kind: "not-given" });
    },
    getEntityTypes: () => [...(lookup.targets ?? form.notGiven(`the targets of ${name} without metadata`))],
    setEntityTypes: (tables: string[]) => form.update(lookup, { targets: tables.map(requireTarget) }),
  };
}

function refuseOwnerView(): void {
  throw new Error("addCustomView does not work on an owner lookup.");
}

function requireViewId(id: string): string {
  if (GUID.test(plainGuid(id))) return plainGuid(id);
  throw new TypeError(`addCustomView takes a GUID as id, not ${describe(id)}.`);
}

function usableLayout(form: FormState, layoutXml: string): string | undefined {
  try {
    if (layoutXml) readXml(layoutXml, "addCustomView's layoutXml");
    return layoutXml;
  } catch (error) {
    form.warn(messageOf(error));
    return undefined;
  }
}
