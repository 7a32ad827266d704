import type { Lookup } from "../odata/lookup.js";
import { messageOf } from "../odata/message-of.js";
import type { Checked } from "../query/given.js";
import type { WhereOn } from "../query/typed-where.js";
import type { WhereObject } from "../query/where.js";
import type { TableTypes } from "../schema/table-types.js";
import { connectionOf } from "../webapi/connection.js";
import { resolveFetchFilter } from "../webapi/fetch-filter.js";
import type { AnyClient } from "../webapi/typed-client.js";
import type { Client } from "../webapi/types.js";
import {
  addAsyncPreSearch,
  DEFAULT_TIMEOUT,
  type FilterContext,
  type FilterFailureOptions,
  type LookupFilter,
} from "./add-async-pre-search.js";
import { chooseTier, rowsOutside, type TierSearch } from "./choose-tier.js";
import { stateOf } from "./column-state.js";
import { attributeOf, labelOf, lookupAttributeOf, lookupControlsOf } from "./columns.js";
import { isEditable } from "./controls.js";
import { flagOutsiders } from "./flag-outsiders.js";
import { checkTiers, tierInputs, tierWhere, type Tier } from "./tiers.js";
import type { CheckedTiers, FilterableTable, Filtered, TypedLookupOptions } from "./typed-filters.js";
import type { LookupControl } from "./typed-form.js";
import { lookupsOf, setValue } from "./values.js";

export interface FilterLookupOptions extends FilterFailureOptions {
  formContext: Xrm.FormContext;
  api: AnyClient;
  /** A lookup control or its column. */
  control: string;
  /** The table to filter. By default the lookup's only target. */
  table?: string;
  /** From the narrowest to the widest. The lookup offers the rows of the first that has any. */
  tiers?: readonly Tier[];
  /** Conditions that hold in every tier. */
  where?: WhereObject;
  /** The columns that function tiers read. Those of the other tiers need not be listed. */
  triggeringAttributes?: readonly string[];
  /** Sets the lookup when the first tier has exactly one row. */
  autoSelect?: boolean;
  /** Empties the lookup when a change leaves its row outside the filter. By default true. */
  autoClear?: boolean;
  /** What the lookup offers while every tier has an empty input. By default "none". */
  whenEmpty?: "all" | "none";
  /** Blocks the save while the lookup holds a row from outside the filter. Text is the message to show. */
  validate?: boolean | string;
}

/** What a filter leaves in the column's state, for the one that replaces it on the next OnLoad. */
interface Cascade {
  /** A trigger has changed, and the lookup's value has not yet been brought in line. */
  hasChange?: boolean;
  dispose(): void;
}

const CREATE_FORM = 1;
const UPDATE_FORM = 2;
const NO_ROWS: WhereObject = { or: [] };

/** Filters a lookup by other columns of the form, and keeps its value in line with them. */
export function filterLookup<
  Context extends Xrm.FormContext,
  const Control extends LookupControl<Context>,
  Tables extends TableTypes,
  const Tiers extends readonly unknown[],
  const Where,
  Name extends FilterableTable<Context, Control, Tables> = never,
>(
  options: TypedLookupOptions<
    Context,
    Control,
    Tables,
    Name,
    CheckedTiers<Context, Tables, Filtered<Context, Control, Tables, Name>, Tiers>,
    Checked<Where, WhereOn<Tables, Filtered<Context, Control, Tables, Name>, Where>>
  >,
): LookupFilter;
export function filterLookup(options: FilterLookupOptions): LookupFilter {
  const { formContext, api, tiers = [], where = {}, autoSelect, autoClear = true, validate } = options;
  const { resolve } = connectionOf(api);
  const attribute = lookupAttributeOf(formContext, options.control);
  const table = targetTable(attribute, options.table);
  const triggeringAttributes = [...new Set([...tierInputs(tiers), ...(options.triggeringAttributes ?? [])])];
  const triggers = triggeringAttributes.map((column) => attributeOf(formContext, column));
  if (triggers.includes(attribute)) throw new Error(`${options.control} cannot be filtered by its own value`);

  const ownRows = (): Lookup[] => lookupsOf(attribute).filter((row) => row.entityType === table);
  // A refresh or a save that brings new values fires OnChange too, but leaves nothing dirty.
  const isEdited = (): boolean =>
    [CREATE_FORM, UPDATE_FORM].includes(formContext.ui.getFormType()) &&
    isEditable(attribute) &&
    (formContext.ui.getFormType() === CREATE_FORM || [attribute, ...triggers].some((item) => item.getIsDirty()));
  const searchWith = async (signal: AbortSignal): Promise<TierSearch> => {
    return {
      api: api as Client,
      signal,
      table: await resolve((scope) => checkTiers(tiers, scope.table(table)), { signal }),
    };
  };
  /** The conditions that the lookup is filtered by. Undefined while they are pending, and after a failure. */
  let applied: WhereObject | undefined;

  async function getFilter(context: FilterContext): Promise<string> {
    const { signal } = context;
    applied = undefined;
    // Of several triggers that change together, only the last one's run gets past here.
    await Promise.resolve();
    signal.throwIfAborted();

    const follows = Boolean(cascade.hasChange) && isEdited();
    const before = lookupsOf(attribute);
    const isBlankNewRow = formContext.ui.getFormType() === CREATE_FORM && !before.length && isEdited();
    const current = follows && autoClear ? ownRows() : [];
    const [search, ...inputs] = await Promise.all([
      searchWith(signal),
      ...tiers.map((tier) => tierWhere(tier, context)),
    ]);
    const usable = inputs.flatMap((input) => (input ? { and: [where, input] } : []));
    const fallback = !tiers.length || options.whenEmpty === "all" ? [where] : [];
    const wheres = usable.length ? usable : fallback;
    const selects = Boolean(autoSelect && (follows || isBlankNewRow) && (inputs[0] || !tiers.length));
    const choice = wheres.length
      ? await chooseTier(search, wheres, selects, current)
      : { where: NO_ROWS, outside: current };
    const xml = await resolveFetchFilter(api, table, choice.where, { signal });
    signal.throwIfAborted();

    applied = choice.where;
    cascade.hasChange = false;
    // A script may have set or locked the lookup meanwhile.
    const isUntouched = JSON.stringify(lookupsOf(attribute)) === JSON.stringify(before) && isEditable(attribute);
    const kept = before.filter((row) => !choice.outside.some(({ id }) => id === row.id));
    const next = "onlyRow" in choice && choice.onlyRow ? choice.onlyRow : kept;
    if (isUntouched) setValue(formContext, attribute.getName(), next, { fireOnChange: true });
    return xml;
  }

  const { filters } = stateOf(attribute);
  const key = `${table} cascade`;
  const previous: Cascade | undefined = filters.get(key);
  previous?.dispose();

  const notificationId = `formwright ${attribute.getName()} ${key}`;
  const flag =
    validate &&
    flagOutsiders(
      formContext,
      attribute,
      {
        id: notificationId,
        message: validate === true ? "This row is not among those on offer. Choose another." : validate,
        timeout: options.timeout ?? DEFAULT_TIMEOUT,
        onFailure(error) {
          const warning = `${labelOf(attribute)} could not be checked: ${messageOf(error)}`;
          formContext.ui.setFormNotification(warning, "WARNING", notificationId);
          options.onError?.(error);
        },
      },
      async (signal) => {
        formContext.ui.clearFormNotification(notificationId);
        await Promise.resolve();
        await filter.settled();
        const [filtered, rows] = [applied, ownRows()];
        return filtered && isEdited() ? rowsOutside(await searchWith(signal), filtered, rows) : [];
      },
    );

  const onChange = (): void => {
    cascade.hasChange = true;
    if (flag) flag.check();
  };
  const cascade: Cascade = {
    hasChange: previous?.hasChange,
    dispose() {
      if (filters.get(key) !== cascade) return;
      filters.delete(key);
      triggers.forEach((trigger) => trigger.removeOnChange(onChange));
      if (flag) flag.dispose();
      formContext.ui.clearFormNotification(notificationId);
      filter.dispose();
    },
  };
  filters.set(key, cascade);
  triggers.forEach((trigger) => trigger.addOnChange(onChange));
  const filter = addAsyncPreSearch({ ...options, filteringEntity: table, triggeringAttributes, getFilter });
  if (flag) flag.check();

  const settled = async (): Promise<void> => {
    await filter.settled();
    if (flag) await flag.settled();
  };
  const refresh = (): Promise<void> => {
    void filter.refresh();
    if (flag && filters.get(key) === cascade) flag.check();
    return settled();
  };
  return { settled, refresh, dispose: cascade.dispose };
}

function targetTable(attribute: Xrm.Attributes.Attribute, table: string | undefined): string {
  const targets = lookupControlsOf(attribute)[0]?.getEntityTypes() ?? [];
  const chosen = table ?? (targets.length === 1 ? targets[0] : undefined);
  if (chosen && (!targets.length || targets.includes(chosen))) return chosen;
  const problem = chosen ? `cannot point at ${chosen}` : "needs the option table";
  throw new Error(`${attribute.getName()} ${problem}. Its targets are ${targets.join(", ")}`);
}
