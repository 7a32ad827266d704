import { createClient, filterLookup } from "xrm-formwright";
import { createDataverse, createForm, defineTable } from "xrm-formwright/testing";
import { turns, useFakeClock } from "../support/clock.js";
import { guid } from "../support/organisation.js";
import { randomSource, scaled, SEED, TIME_LIMIT } from "../support/runs.js";

const LEVELS = ["fab_country", "fab_region", "fab_town", "fab_street"];
const COLUMNS = LEVELS.map((table) => `${table}id`);
const [TIMEOUT, STEPS, AUTOSAVE] = [1000, 14, 70];
const SAVE_MODES = [1, 1, 1, 2, 59, 5, AUTOSAVE];

const lookupTo = (table) => ({ [`${table}id`]: { type: "lookup", target: table } });
const metadata = [
  ...LEVELS.map((table, level) => defineTable(table, { columns: level ? lookupTo(LEVELS[level - 1]) : {} })),
  defineTable("fab_visit", { columns: Object.assign({}, ...LEVELS.map(lookupTo)) }),
];

/** A place's name is its parent's and one more letter. Those that end in "a" have two children, and the others one. */
const places = [];
for (const [level, entityType] of LEVELS.entries()) {
  const parents = places[level - 1] ?? [{ name: "" }];
  const names = parents.flatMap(({ name }) => (name.endsWith("b") ? [`${name}a`] : [`${name}a`, `${name}b`]));
  places.push(names.map((name, index) => ({ entityType, id: guid(level * 100 + index + 1), name })));
}
const belongsTo = (child, parent) => child.name.slice(0, -1) === parent?.name;
const rowOf = (place, level) => ({
  [COLUMNS[level]]: place.id,
  fab_name: place.name,
  ...(level && { [COLUMNS[level - 1]]: places[level - 1].find((parent) => belongsTo(place, parent)) }),
});
const rows = Object.fromEntries(
  LEVELS.map((table, level) => [table, places[level].map((place) => rowOf(place, level))]),
);

/** A form with a chain of three or four lookups, whose answers are late, out of order, or do not come. */
function openChain(random) {
  const either = () => random() < 0.5;
  const columns = COLUMNS.slice(0, random.pick([3, 4]));
  const saved = {
    fab_visitid: guid(999),
    ...Object.fromEntries(columns.map((name, level) => [name, places[level][0]])),
  };
  const org = createDataverse({ metadata, rows: { ...rows, fab_visit: [saved] } });
  const source = random.pick(["client", "online", "offline"]);
  const assume = { stableObjects: either(), onLoadAfterEverySave: either(), cancelRejects: either() };
  const id = either() ? saved.fab_visitid : undefined;
  const form = createForm({ org, table: "fab_visit", columns, id, assume, offline: source === "offline" });
  const api = source === "client" ? createClient({ url: org.url, fetch: org.fetch }) : undefined;
  const filters = columns.slice(1).map((control, above) => {
    const validate = either();
    const tiers = [{ [columns[above]]: columns[above] }];
    return { api, control, tiers, validate, autoClear: !validate || either(), autoSelect: either(), timeout: TIMEOUT };
  });
  const order = either() ? filters : filters.toReversed();
  const onLoad = (context) => order.forEach((each) => filterLookup({ ...each, formContext: context.getFormContext() }));
  org.latency = () => random.pick([0, 100, 100, 300, 600, 2 * TIMEOUT]);
  org.failWhen(() => (random() < 0.15 ? { status: 403, message: "No access" } : undefined));
  return { org, form, columns, filters, onLoad };
}

/** Plays a hasty user. Gives what went wrong, if anything, and how many rows were written. */
async function play(random, clock) {
  const { org, form, columns, filters, onLoad } = openChain(random);
  const { data } = form.formContext;
  const history = [];
  let [problem, writes, isSaveOwed] = [undefined, 0, false];

  data.entity.addOnPostSave(() => {
    writes++;
    isSaveOwed = false;
    for (const row of org.rows("fab_visit")) {
      const stray = columns.find((name, level) => level && row[name] && !belongsTo(row[name], row[columns[level - 1]]));
      if (stray) problem ??= `stored ${columns.map((name) => row[name]?.name)}`;
    }
  });

  const events = {
    async change(level = Math.floor(random() ** 2 * columns.length)) {
      if (form.control(columns[level]).getDisabled()) return;
      const parent = level && form.attribute(columns[level - 1]).getValue()?.[0];
      // Only `validate` answers for a row that has come past the filter, as a recent one does.
      const isFree = !level || filters[level - 1].validate;
      const place = random.pick([null, ...places[level].filter((each) => isFree || belongsTo(each, parent))]);
      history.push(`${columns[level]}=${place?.name}`);
      await form.change(columns[level], place, { wait: false });
    },
    async save(mode = random.pick(SAVE_MODES)) {
      history.push(mode);
      const wasDirty = data.getIsDirty();
      const { reason } = await form.save({ mode, wait: false });
      if (mode !== AUTOSAVE) isSaveOwed = wasDirty && reason === "prevented";
    },
    time: () => clock.advance(random.pick([100, 300, 700])),
    load: () => form.load(undefined, { wait: false }),
  };
  const isExplained = () => form.notifications.some(({ message }) => /^Not saved: (?!waiting)/.test(message));
  const breathe = async (count) => {
    await turns(count);
    isSaveOwed &&= !form.closed && data.getIsDirty();
  };

  // A repeated OnLoad that a waiting save brings about runs outside any verb.
  const restore = form.install();
  await form.load(onLoad, { wait: false });
  for (let step = 0; step < STEPS && !form.closed; step++) {
    history.push(random.pick(["change", "change", "change", "save", "save", "time", "time", "time", "time", "load"]));
    await events[history.at(-1)]();
    await breathe(random.pick([0, 1, 4]));
  }
  do {
    clock.advance(TIMEOUT / 2);
    await breathe(4);
  } while (clock.timers());
  restore();

  if (isSaveOwed && !isExplained()) problem ??= "a save has vanished";
  if (!form.closed && columns.some((name) => form.control(name).getDisabled())) problem ??= "a lock is left";
  return { writes, problem: problem && `${problem} after ${history} with ${JSON.stringify(filters)}` };
}

describe("a chain of lookups under random changes, answers, failures and saves", () => {
  const clock = useFakeClock();

  it(
    "never stores a row under the wrong parent, and never drops a save without a word",
    async () => {
      const runs = scaled(150);
      let written = 0;
      for (let run = 0; run < runs; run++) {
        const { writes, problem } = await play(randomSource(SEED + run * 7919), clock);
        if (problem) return fail(`Run ${run}: ${problem}`);
        written += writes;
      }
      // A filter that stopped every save would pass otherwise.
      expect(written).toBeGreaterThan(runs / 2);
    },
    TIME_LIMIT,
  );
});
