import { messageOf, UserError } from "../../../solution/door.js";
import { type Dataverse, internalsOf } from "../../../testing/dataverse/door.js";
import { type ProjectUser, setUpForm } from "../../open/form-setup.js";
import { sentence, type Verdict } from "../finding.js";
import type { FormJob, RunnerMessage } from "../messages.js";
import { ScriptSource } from "../script-source.js";
import { seededRandom } from "./chance.js";
import { FakeTime } from "./clock.js";
import type { Stop } from "./guard.js";
import { MadeUpInput } from "./made-up-input.js";
import { type RowState, stateFor } from "./ribbon/guards.js";
import { isOnHomeGrid, type PlacedCommand, placeCommands } from "./ribbon/placed-commands.js";
import { ScriptHints } from "./script-hints.js";
import type { Commands } from "./tour/ribbon.js";
import { Tour } from "./tour/tour.js";
import { Visit } from "./visit.js";
import type { Workshop } from "./workshop.js";

type Send = (message: RunnerMessage) => Promise<void>;

/** A stored row comes last, since it takes the commands for which no row could be had. */
const ROW_TITLES: Record<RowState, string> = {
  Create: "New row",
  Disabled: "Inactive row",
  ReadOnly: "Read-only row",
  Existing: "Stored row",
};

interface Occasion {
  title: string;
  user: ProjectUser;
  state: RowState;
  hints: ScriptHints;
  commands: Commands;
  /** If the visit is only for these. */
  toReach?: PlacedCommand[];
  isHomeGrid?: boolean;
}

/** Resolves to whether the process is spent. What goes wrong with one form is a finding, so that the others go on. */
export async function checkForm(workshop: Workshop, job: FormJob, send: Send): Promise<boolean> {
  try {
    return await visitOnEachOccasion(workshop, job, send);
  } catch (error) {
    const kind = error instanceof UserError ? "missing-data" : "not-simulated";
    await send({ finding: { kind, problem: `The form could not be checked: ${sentence(messageOf(error))}` } });
    return false;
  }
}

async function visitOnEachOccasion(workshop: Workshop, job: FormJob, send: Send): Promise<boolean> {
  for (const verdict of lacksOf(workshop, job)) await send({ finding: verdict });
  for (const occasion of occasionsFor(workshop, job)) {
    const time = new FakeTime();
    Math.random = seededRandom();
    try {
      const stop = await visitForm(workshop, job, occasion, time, send);
      if (stop) return stop.reason === "limit";
    } finally {
      time.restore();
    }
  }
  return false;
}

function lacksOf({ setup: { contents } }: Workshop, { index }: FormJob): Verdict[] {
  if (!contents.forms[index]!.isPartial) return [];
  const cause = 'Add the solution that has its base to "sources".';
  return [{ kind: "missing-data", problem: "The project holds only a part of this form.", cause }];
}

/** Each is asked for when the one before it is over. */
function* occasionsFor({ setup, resources }: Workshop, { index, handlers }: FormJob): Generator<Occasion> {
  const [user, ...others] = setup.users as [ProjectUser, ...ProjectUser[]];
  const part = setup.contents.forms[index]!;
  const all = placeCommands(setup.contents, part);
  const { libraries, ribbonLibraries } = setUpForm(setup.contents, resources.all, part, user);
  const scripts = resources.withDependencies([...libraries, ...ribbonLibraries]).found;
  const sources = scripts.filter(({ type }) => type === "js").map((script) => ScriptSource.of(script));
  const hints = new ScriptHints(handlers.length > 0 ? sources.filter((source) => !source.isLibrary) : []);
  const commands = { all, unreached: new Set(all) };
  const on = (state: RowState): Occasion => ({ title: ROW_TITLES[state], user, state, hints, commands });
  // A quick create form never shows a stored row.
  const usual = on(part.type === "quickCreate" ? "Create" : "Existing");
  const withEveryRole = (occasion: Occasion): Occasion[] =>
    (hints.asksForRoles ? others : []).map((other) => {
      const roles = [...new Set([...(other.roles ?? []), ...hints.roleNames()])];
      return { ...occasion, title: `${occasion.title} with every role`, user: { ...other, roles } };
    });

  yield on("Create");
  if (usual.state === "Existing") yield usual;
  yield* withEveryRole(usual);
  if (hints.asksForState && usual.state === "Existing") yield on("Disabled");
  const list = { ...on("Create"), title: "Home grid", toReach: all.filter(isOnHomeGrid), isHomeGrid: true };
  if (list.toReach.length > 0) yield* [list, ...withEveryRole(list)];
  for (const state of Object.keys(ROW_TITLES) as RowState[]) {
    const toReach = [...commands.unreached].filter(
      ({ command }) => state === "Existing" || stateFor(command) === state,
    );
    if (toReach.length > 0) yield { ...on(state), toReach };
  }
}

/** Resolves to whether the table has such a state. */
async function deactivate(org: Dataverse, table: string, id: string): Promise<boolean> {
  const { findTable, quietFetch } = internalsOf(org);
  const url = `${org.url}/api/data/v9.2/${findTable(table)?.definition.EntitySetName}(${id})`;
  const headers = { "Content-Type": "application/json" };
  return (await quietFetch(url, { method: "PATCH", headers, body: JSON.stringify({ statecode: 1 }) })).ok;
}

async function visitForm(
  workshop: Workshop,
  { index, handlers }: FormJob,
  { title, user, state, hints, commands, toReach, isHomeGrid = false }: Occasion,
  time: FakeTime,
  send: Send,
): Promise<Stop | undefined> {
  const { resources, scripts } = workshop;
  const { contents } = workshop.setup;
  const part = contents.forms[index]!;
  const org = await workshop.createOrganisation(user);
  const input = new MadeUpInput(org, hints);
  const isNew = state === "Create";
  const id = isNew ? undefined : input.storedRow(part.table)?.id;
  const skip = (problem: string): Promise<undefined> =>
    send({ finding: { kind: "missing-data", problem } }).then(() => undefined);
  if (!internalsOf(org).findTable(part.table))
    return skip(`The form was not run: the project has no table "${part.table}".`);
  if (!isNew && !id) return skip(`No stored row was checked: the sample rows have no ${part.table}.`);
  if (state === "Disabled" && !(await deactivate(org, part.table, id!))) return undefined;

  const setup = setUpForm(contents, resources.all, part, user);
  const subject = { part, setup, handlers, contents, resources, isHomeGrid, lacksOfCommand: [] };
  const options = { ...setup.options, id, readOnly: state === "ReadOnly" };
  const visit = new Visit({ title, subject, options, org, input, time, scripts, send });
  try {
    const tour = new Tour(visit, commands);
    if (toReach) await (isHomeGrid ? tour.list(toReach) : tour.reach(toReach));
    else await (state === "Disabled" ? tour.look() : tour.take());
    return visit.failures.guard.stop;
  } finally {
    visit.end();
  }
}
