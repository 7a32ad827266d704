import { bareId } from "../../odata/guid.js";
import { isNew } from "../form-type.js";
import { getValue } from "../values.js";
import { refusePart } from "./form-outline.js";
import { relatedRow, requirePlatform } from "./get-related.js";
import type { FormRuleContext } from "./rule-options.js";
import { IS_NEW, type Rule, type RuledForm } from "./ruled-form.js";

/** What a rule's function gets. It tells `onRead` of every input, whenever that is read. */
export function createContext(
  { formContext, columns, formType }: RuledForm,
  { platform }: Rule,
  signal: AbortSignal,
  onRead: (input: string) => void,
): FormRuleContext {
  const read = (column: string): unknown => {
    if (!columns.has(column)) refusePart("column", column, [...columns.keys()]);
    onRead(column);
    return getValue(formContext, column);
  };
  const values = new Proxy<Record<string, unknown>>(
    {},
    {
      // JSON and `await` ask for these two, and mean no column.
      get: (_, name) => (typeof name === "symbol" || name === "toJSON" || name === "then" ? undefined : read(name)),
      has: (_, name) => columns.has(name as string),
      ownKeys: () => [...columns.keys()],
      getOwnPropertyDescriptor: (_, name) =>
        columns.has(name as string) ? { enumerable: true, configurable: true } : undefined,
    },
  );

  return {
    values,
    signal,
    formContext,
    get isNew() {
      onRead(IS_NEW);
      return isNew(formType);
    },
    hasRole(...roles) {
      const own = requirePlatform(platform).Utility.getGlobalContext().userSettings.roles.get();
      const known = own.flatMap(({ id, name = "" }) => [id, name].map(bareId));
      return roles.some((role) => known.includes(bareId(role)));
    },
    async related(column, select) {
      read(column);
      return relatedRow(requirePlatform(platform), formContext, column, select, signal) as never;
    },
  };
}
