import type { Lookup } from "../../odata/lookup.js";
import { messageOf } from "../../odata/message-of.js";
import type { WhereObject } from "../../query/where.js";
import { isMissing, labelOf } from "../columns.js";
import { valuesOf } from "../values.js";
import { chooseTier, rowsOutside, type TierChoice } from "./choose-tier.js";
import {
  follow,
  isEditable,
  isOpenToSelection,
  needsCheck,
  noteMissedChange,
  noteWhatIsEditable,
  ownRows,
  refuseCycle,
  rowsInDoubt,
  type DependentLookup,
} from "./dependent-lookup.js";
import type { FilterLookupOptions } from "./filter-lookup-options.js";
import type { LookupFilter } from "./filter-runs.js";
import type { OutsiderFlag } from "./flag-outsiders.js";
import type { RowSource } from "./row-source.js";
import { checkTarget } from "./targets.js";

/** One `filterLookup`. A run is `startRun`, then `askTiers`, then `endRun`; a save waits by `mustSaveWait`. */
export interface Cascade {
  readonly options: FilterLookupOptions;
  readonly source: RowSource;
  readonly lookup: DependentLookup;
  readonly runs: LookupFilter;
  /** With `validate`. */
  flag?: OutsiderFlag;
  isRunning?: boolean;
  /** The conditions that the lookup is filtered by. There are none during a run, and after one that failed. */
  applied?: WhereObject;
  /** Why the last run or check came to no answer. */
  failure?: string;
}

export interface Answer extends TierChoice {
  /** The triggers' values that it is for. */
  readonly inputs: string;
}

export async function startRun(cascade: Cascade, signal: AbortSignal, lock: () => void): Promise<Answer> {
  cascade.isRunning = true;
  cascade.applied = cascade.failure = undefined;
  cascade.flag?.check();
  // The event's other handlers go first. They may change more triggers, or disable the lookup, which under the lock
  // nobody could notice.
  await Promise.resolve();
  signal.throwIfAborted();
  lock();
  return askTiers(cascade, signal);
}

async function askTiers(cascade: Cascade, signal: AbortSignal): Promise<Answer> {
  const { options, source, lookup } = cascade;
  if (lookup.change) lookup.change.rows ??= ownRows(lookup);
  if (valuesOf(lookup.triggers) === lookup.seen) lookup.seenRows = ownRows(lookup);
  const inputs = valuesOf(lookup.triggers);
  const questions = { rows: rowsToJudge(cascade), wantsOnlyRow: maySelect(cascade) };
  const [choice] = await Promise.all([
    chooseTier(options, source, questions, signal),
    checkTarget(lookup.formContext, lookup.attribute, lookup.table),
  ]);
  refuseCycle(lookup, choice);
  return { ...choice, inputs };
}

/** The lookup is unlocked by now, so what its OnChange handlers do to the control holds. */
export function endRun(cascade: Cascade, answer: Answer | undefined, error: unknown): void {
  const { lookup } = cascade;
  cascade.isRunning = false;
  cascade.applied = answer?.where;
  if (!answer) cascade.failure = messageOf(error);
  else if (answer.inputs === valuesOf(lookup.triggers)) follow(lookup, answer);
  // A script has set a trigger meanwhile, and has fired no OnChange.
  else void cascade.runs.refresh();
  noteWhatIsEditable(lookup.formContext);
}

export async function findOutsiders(cascade: Cascade, signal: AbortSignal): Promise<Lookup[] | undefined> {
  const { runs, source, lookup } = cascade;
  await runs.settled();
  signal.throwIfAborted();
  if (!cascade.applied) return undefined;
  cascade.failure = undefined;
  return needsCheck(lookup) ? rowsOutside(source, cascade.applied, ownRows(lookup), signal) : [];
}

export async function settled({ runs, flag }: Cascade): Promise<void> {
  await runs.settled();
  await flag?.settled();
}

/** Whether the lookup's value may yet be changed or flagged. */
export function mustSaveWait(cascade: Cascade): boolean {
  const { lookup, flag, runs } = cascade;
  if (noteMissedChange(lookup)) void runs.refresh();
  const isRunInTheWay = cascade.isRunning && (maySelect(cascade) || isLockInTheWay(lookup));
  return Boolean(isRunInTheWay || rowsToJudge(cascade).length || flag?.lacksVerdict());
}

/** While its control is disabled, the platform does not ask for a required value, and may not submit a changed one. */
function isLockInTheWay(lookup: DependentLookup): boolean {
  return (isMissing(lookup.attribute) || lookup.attribute.getIsDirty()) && isEditable(lookup);
}

/** For a save: waits for what is under way. What has failed before, or was set without OnChange, is tried once. */
export async function settleForSave(cascade: Cascade): Promise<void> {
  if (!cascade.isRunning && !cascade.flag?.isChecking()) void cascade.runs.refresh();
  await settled(cascade);
  if (cascade.failure !== undefined && mustSaveWait(cascade)) {
    throw new Error(`${labelOf(cascade.lookup.attribute)} could not be checked: ${cascade.failure}`);
  }
}

function rowsToJudge({ options: { autoClear = true }, lookup }: Cascade): Lookup[] {
  return autoClear ? rowsInDoubt(lookup) : [];
}

function maySelect({ options, lookup }: Cascade): boolean {
  return Boolean(options.autoSelect) && isOpenToSelection(lookup);
}
