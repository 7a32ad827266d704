import { addAsyncPreSearch } from "xrm-formwright";
import { createForm } from "xrm-formwright/testing";
import { deferred, turn, useFakeClock } from "../support/clock.js";
import { randomSource, scaled, SEED, TIME_LIMIT } from "../support/runs.js";

const TABLES = ["account", "contact"];
const TIMEOUT = 1000;
const NO_ROWS =
  '<filter><condition attribute="createdon" operator="null"/><condition attribute="createdon" operator="not-null"/></filter>';
const STEPS = 12;
const COLUMNS = [
  "fab_zip",
  { name: "fab_customerid", targets: TABLES, required: true },
  { name: "fab_customerid", place: "header", disabled: true },
];

/** Plays random events on a lookup with a filter for each of two tables. Returns what went wrong, if anything. */
async function play(random, clock) {
  const form = createForm({ table: "fab_visit", columns: COLUMNS, assume: { stableFormContext: random() < 0.5 } });
  const runs = [];
  /** By table: its handle, its newest run, and the filter due: XML, "" for none, or undefined while it is pending. */
  const model = new Map();
  const add = (formContext, table) => {
    const filter = {};
    model.set(table, filter);
    const getFilter = () => {
      const run = {
        ...deferred(),
        table,
        xml: `<filter><condition attribute="n" operator="eq" value="${runs.length}"/></filter>`,
      };
      runs.push(Object.assign(run, { deadline: clock.now() + TIMEOUT }));
      Object.assign(filter, { run, due: undefined });
      return run.promise;
    };
    filter.handle = addAsyncPreSearch({
      formContext,
      control: "fab_customerid",
      filteringEntity: table,
      triggeringAttributes: ["fab_zip"],
      timeout: TIMEOUT,
      getFilter,
    });
  };
  const settle = (run, due) => {
    const filter = model.get(run.table);
    if (filter?.run === run) filter.due ??= due;
  };

  let problem;
  const events = {
    change: () => form.attribute("fab_zip").fireOnChange(),
    answer(run = random.pick(runs.slice(-4))) {
      run.resolve(run.xml);
      if (!run.isOver) settle(run, run.xml);
      run.isOver = true;
    },
    failure(run = random.pick(runs.slice(-4))) {
      run.reject(new Error("Down"));
      if (!run.isOver) settle(run, "");
      run.isOver = true;
    },
    time() {
      clock.advance(TIMEOUT * 0.6);
      for (const run of runs) if (run.deadline <= clock.now()) settle(run, "");
    },
    async save() {
      if ((await form.save({ wait: false })).saved) problem = "saved with a required lookup empty";
    },
    load: () => form.load(undefined, { wait: false }),
    dispose(table = random.pick(TABLES)) {
      model.get(table)?.handle.dispose();
      model.delete(table);
    },
  };
  const check = () => {
    const isPending = [...model.values()].some((filter) => filter.due === undefined);
    if (form.control("fab_customerid").getDisabled() !== isPending) return isPending ? "not locked" : "a lock is left";
    if (!form.control("header_fab_customerid").getDisabled()) return "a read-only control is unlocked";
    const applied = form.preSearch("fab_customerid");
    for (const table of TABLES) {
      const { due = NO_ROWS } = model.get(table) ?? {
        due: "",
      };
      const xml = applied.filter((filter) => filter.table === table).map((filter) => filter.xml);
      if (xml.join() !== due) return `${table} is filtered by ${xml}, not by ${due}`;
    }
    return problem;
  };

  await form.load((context) => TABLES.forEach((table) => add(context.getFormContext(), table)), { wait: false });
  const history = [];
  for (let step = 0; step < STEPS && !problem; step++) {
    history.push(random.pick([...Object.keys(events), "answer", "answer", "change"]));
    await events[history.at(-1)]();
    for (let microtask = 0; microtask < 10; microtask++) await null;
    problem = check();
  }
  TABLES.forEach(events.dispose);
  problem ??=
    check() ?? (form.notifications.some(({ id }) => id.startsWith("formwright")) ? "a warning is left" : undefined);
  return problem && `${problem} after ${history}`;
}

describe("a lookup under random events", () => {
  const clock = useFakeClock();

  // Jasmine fails the spec on an unhandled rejection.
  it(
    "never has a stale filter, a lock left behind or a read-only control unlocked",
    async () => {
      let problem;
      for (let order = 0; order < scaled(10_000) && !problem; order++) {
        problem = await play(randomSource(SEED + order * 7919), clock);
        if (order % 100 === 0) await turn();
      }
      expect([problem, clock.timers()]).toEqual([undefined, 0]);
    },
    TIME_LIMIT,
  );
});
