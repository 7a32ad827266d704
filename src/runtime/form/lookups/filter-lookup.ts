import { messageOf } from "../../odata/message-of.js";
import type { Checked } from "../../query/argument-types.js";
import type { WhereOn } from "../../query/typed-where.js";
import type { TableTypes } from "../../schema/table-types.js";
import { attributeOf, labelOf, lookupAttributeOf } from "../columns.js";
import type { LookupControl } from "../typed-form.js";
import { holdSaves, type SaveHold } from "../waiting-save.js";
import {
  endRun,
  findOutsiders,
  mustSaveWait,
  settled,
  settleForSave,
  startRun,
  type Answer,
  type Cascade,
} from "./cascade.js";
import { clientSource } from "./client-source.js";
import { addDependentLookup, dependentLookupsOf, noteChange, watchRows } from "./dependent-lookup.js";
import type { FilterLookupOptions } from "./filter-lookup-options.js";
import { createFilterRuns, type LookupFilter } from "./filter-runs.js";
import { flagOutsiders } from "./flag-outsiders.js";
import { platformSource } from "./platform-source.js";
import { filteredTable } from "./targets.js";
import { tierInputs } from "./tiers.js";
import type {
  CheckedTiers,
  ClientOption,
  FilterableTable,
  Filtered,
  Known,
  TargetTables,
  TypedLookupOptions,
} from "./typed-filters.js";

/** Filters a lookup by other columns of the form, and keeps its value in line with them. */
export function filterLookup<
  Context extends Xrm.FormContext,
  const Control extends LookupControl<Context>,
  // A typed client gives these.
  Tables extends TableTypes = TargetTables<Context, Control>,
  const Tiers extends readonly unknown[] = readonly unknown[],
  const Where = unknown,
  Name extends FilterableTable<Context, Control, Known<Tables, Api>> = never,
  Api = unknown,
>(
  options: TypedLookupOptions<
    Context,
    Control,
    Known<Tables, Api>,
    Name,
    CheckedTiers<Context, Known<Tables, Api>, Filtered<Context, Control, Known<Tables, Api>, Name>, Tiers>,
    Checked<Where, WhereOn<Known<Tables, Api>, Filtered<Context, Control, Known<Tables, Api>, Name>, Where>>
  > &
    ClientOption<Tables, Api>,
): LookupFilter;
export function filterLookup(options: FilterLookupOptions): LookupFilter {
  const { formContext, api } = options;
  const attribute = lookupAttributeOf(formContext, options.control);
  const table = filteredTable(attribute, options.table);
  const triggers = triggersOf(options, attribute);
  const source = api === undefined ? platformSource(formContext, table) : clientSource(api, table);
  const lookup = addDependentLookup(formContext, attribute, table, triggers);
  const unwatchRows = watchRows(lookup);

  const hold: SaveHold = {
    label: labelOf(attribute),
    isPending: () => mustSaveWait(cascade),
    settled: () => settleForSave(cascade),
  };
  const endHold = holdSaves(formContext, hold);
  const runs = createFilterRuns<Answer>(options, {
    attribute,
    table,
    triggers,
    onTrigger: () => noteChange(lookup),
    work: (signal, lock) => startRun(cascade, signal, lock),
    onEnd(answer, error) {
      // An OnSave handler that was added since may change a trigger, so it has to come first.
      holdSaves(formContext, hold);
      endRun(cascade, answer, error);
    },
    onDispose() {
      cascade.flag?.dispose();
      dependentLookupsOf(formContext).delete(lookup);
      unwatchRows();
      endHold();
    },
  });
  const cascade: Cascade = { options, source, lookup, runs };
  if (options.validate) {
    cascade.flag = flagOutsiders(options, lookup, {
      find: (signal) => findOutsiders(cascade, signal),
      onFailure: (error) => (cascade.failure = messageOf(error)),
    });
  }

  function refresh(): Promise<void> {
    void runs.refresh();
    return settled(cascade);
  }

  void refresh();
  return { settled: () => settled(cascade), refresh, dispose: runs.dispose };
}

function triggersOf(
  { formContext, control, tiers = [], triggeringAttributes = [] }: FilterLookupOptions,
  attribute: Xrm.Attributes.Attribute,
): Xrm.Attributes.Attribute[] {
  const names = new Set([...tierInputs(tiers), ...triggeringAttributes]);
  if (names.has(attribute.getName())) throw new Error(`${control} cannot be filtered by its own value`);
  return [...names].map((name) => attributeOf(formContext, name));
}
