import type { Lookup } from "../../odata/lookup.js";
import type { Checked } from "../../query/argument-types.js";
import type { WhereOn } from "../../query/typed-where.js";
import type { WhereObject } from "../../query/where.js";
import type { TableTypes } from "../../schema/table-types.js";
import { connectionOf } from "../../webapi/connection.js";
import { resolveFetchFilter } from "../../webapi/read/resolve-fetch-filter.js";
import type { Client } from "../../webapi/untyped-client.js";
import { addAsyncPreSearch, type FilterContext, type LookupFilter } from "./add-async-pre-search.js";
import { chooseTier, rowsOutside, type TierSearch } from "./choose-tier.js";
import { stateOf } from "../column-state.js";
import { attributeOf, lookupAttributeOf, lookupControlsOf } from "../columns.js";
import { dependentLookup } from "./dependent-lookup.js";
import type { FilterLookupOptions } from "./filter-lookup-options.js";
import { flagOutsiders } from "./flag-outsiders.js";
import { checkTiers, columnWhere, tierInputs, type Tier, type TierWhere } from "./tiers.js";
import type { CheckedTiers, FilterableTable, Filtered, TypedLookupOptions } from "./typed-filters.js";
import type { LookupControl } from "../typed-form.js";

/** What a filter leaves in the column's state, for the one that replaces it on the next OnLoad. */
interface Cascade {
  /** The user has changed a trigger, and the lookup's value has not yet been brought in line. */
  hasChange?: boolean;
  dispose(): void;
}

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
  const { formContext, api, tiers = [], where = {}, autoSelect, autoClear = true } = options;
  const { resolve } = connectionOf(api);
  const attribute = lookupAttributeOf(formContext, options.control);
  const table = targetTable(attribute, options.table);
  const inputs = new Set([...tierInputs(tiers), ...(options.triggeringAttributes ?? [])]);
  const triggers = [...inputs].map((column) => attributeOf(formContext, column));
  if (triggers.includes(attribute)) throw new Error(`${options.control} cannot be filtered by its own value`);

  const lookup = dependentLookup(formContext, attribute, table, triggers);
  const { filters } = stateOf(attribute);
  const cascade: Cascade = { hasChange: (filters.get(table) as Cascade | undefined)?.hasChange, dispose };
  /** The conditions that the lookup is filtered by. Undefined while they are pending, and after a failure. */
  let applied: WhereObject | undefined;

  async function searchWith(signal: AbortSignal): Promise<TierSearch> {
    const schema = await resolve((scope) => checkTiers(tiers, scope.table(table)), { signal });
    return { api: api as Client, table: schema, signal };
  }

  /** Each usable tier with the fixed conditions, or else what the lookup offers without one. */
  function candidates(tierWheres: TierWhere[]): WhereObject[] {
    const usable = tierWheres.flatMap((ofTier) => (ofTier ? { and: [where, ofTier] } : []));
    return usable.length || (tiers.length && options.whenEmpty !== "all") ? usable : [where];
  }

  async function getFilter(context: FilterContext): Promise<string> {
    const { signal } = context;
    applied = undefined;
    // Of several triggers that change together, only the last one's run gets past here.
    await Promise.resolve();
    signal.throwIfAborted();

    const mayClear = autoClear && cascade.hasChange;
    const maySelect = autoSelect && (cascade.hasChange || lookup.isBlankOnNewRow());
    const current = mayClear && lookup.isEditable() ? lookup.rows() : [];
    const follow = lookup.prepareToFollow();

    const searching = searchWith(signal);
    const whereOf = async (tier: Tier): Promise<TierWhere> =>
      typeof tier === "function" ? tier(context) : columnWhere(tier, formContext, (await searching).table);
    const [search, ...tierWheres] = await Promise.all([searching, ...tiers.map(whereOf)]);
    const wheres = candidates(tierWheres);
    const wantsOnlyRow = Boolean(maySelect && (tierWheres[0] || !tiers.length));
    const choice = wheres.length
      ? await chooseTier(search, wheres, wantsOnlyRow, current)
      : { where: NO_ROWS, outside: current };
    const xml = await resolveFetchFilter(api, table, choice.where, { signal });
    signal.throwIfAborted();

    applied = choice.where;
    cascade.hasChange = false;
    follow(choice);
    return xml;
  }

  function onError(error: unknown): void {
    // The user can now choose by hand, and a later run must not take that away.
    cascade.hasChange = false;
    return options.onError?.(error);
  }

  async function findOutsiders(signal: AbortSignal): Promise<Lookup[]> {
    await filter.settled();
    const [filtered, rows] = [applied, lookup.rows()];
    return filtered && lookup.needsCheck() ? rowsOutside(await searchWith(signal), filtered, rows) : [];
  }

  async function settled(): Promise<void> {
    await filter.settled();
    await flag?.settled();
  }

  function refresh(): Promise<void> {
    void filter.refresh();
    flag?.check();
    return settled();
  }

  function onChange(): void {
    // It is judged now, since a save can come before the answer does.
    cascade.hasChange = lookup.hasEdits();
    void refresh();
  }

  function dispose(): void {
    cascade.hasChange = false;
    triggers.forEach((trigger) => trigger.removeOnChange(onChange));
    flag?.dispose();
    filter.dispose();
  }

  const filter = addAsyncPreSearch({
    ...options,
    filteringEntity: table,
    triggeringAttributes: [],
    getFilter,
    onError,
  });
  const flag = options.validate ? flagOutsiders(options, lookup, findOutsiders) : undefined;
  // The next filter for this table is to remove all of this one.
  filters.set(table, cascade);
  triggers.forEach((trigger) => trigger.addOnChange(onChange));
  return { settled, refresh, dispose };
}

function targetTable(attribute: Xrm.Attributes.Attribute, table: string | undefined): string {
  const targets = lookupControlsOf(attribute)[0]?.getEntityTypes() ?? [];
  const chosen = table ?? (targets.length === 1 ? targets[0] : undefined);
  if (chosen && (!targets.length || targets.includes(chosen))) return chosen;
  const problem = chosen ? `cannot point at ${chosen}` : "needs the option table";
  throw new Error(`${attribute.getName()} ${problem}. Its targets are ${targets.join(", ") || "not known"}`);
}
