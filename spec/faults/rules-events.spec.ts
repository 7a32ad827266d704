import { getValue, setValue } from "xrm-formwright";
import { kite, lark, mute, openOrder, phoneOfAccount, PHONES } from "../support/orders.js";
import { randomSource, scaled, SEED, TIME_LIMIT } from "../support/runs.js";

const CHOICES = {
  fab_kind: [null, 1, 2, 3],
  fab_count: [null, 1, 5, 30],
  fab_speed: [null, 1, 2, 3],
  fab_reason: [null, "Late"],
  fab_accountid: [null, kite, lark, mute],
  fab_phone: [null, "999"],
};
const COLUMNS = [...Object.keys(CHOICES), "fab_total"];
const STEPS = 25;

const isOnHold = async (related) => (await related("fab_accountid", ["creditonhold"]))?.creditonhold;
/** Two calls, with each rule before those that feed it. */
const RULES = [
  {
    columns: {
      fab_due: { disabled: async ({ related, values }) => (await isOnHold(related)) && values.fab_total > 5 },
      fab_reason: { required: { fab_count: { gt: 1 } }, clearWhenHidden: true },
      fab_count: { error: async ({ related, values }) => (await isOnHold(related)) && values.fab_count > 20 && "Less" },
      fab_speed: { options: ({ values }) => (values.fab_kind === 3 ? [2, 1] : null) },
    },
    tabs: { customer: { visible: ({ isNew, values }) => isNew || values.fab_kind !== 3 } },
    notices: [{ when: { fab_phone: null }, text: "No phone" }],
  },
  {
    sections: { why: { visible: { fab_kind: { in: [2, 3] } } } },
    columns: {
      fab_total: { value: ({ values }) => values.fab_count && values.fab_count * 2 },
      fab_phone: { value: phoneOfAccount },
    },
  },
];

/** What the form should show, from its values alone. */
function statesFor(values, isNew) {
  const onHold = values.fab_accountid?.id === lark.id;
  const isAsked = values.fab_kind > 1;
  return {
    due: onHold && values.fab_total > 5,
    why: isAsked,
    reason: isAsked && values.fab_count > 1 ? "required" : "none",
    speeds: values.fab_kind === 3 ? [2, 1] : [1, 2, 3],
    customer: isNew || values.fab_kind !== 3,
    messages: [onHold && values.fab_count > 20 && "Less", !values.fab_phone && "No phone"].filter(Boolean),
  };
}

/** What the values should come to after one change, however long the answers take. */
function valuesAfter(before, column, value) {
  const next = { ...before, [column]: value };
  if (column === "fab_count") next.fab_total = value && value * 2;
  if (column === "fab_accountid" && value) next.fab_phone = PHONES[value.id];
  if (column === "fab_kind" && before.fab_kind > 1 && !(value > 1)) next.fab_reason = null;
  if (/kind|speed/.test(column) && next.fab_kind === 3 && next.fab_speed === 3) next.fab_speed = null;
  return next;
}

const plain = (values) => COLUMNS.map((column) => values[column]?.id ?? values[column] ?? null);

async function play(seed) {
  const random = randomSource(seed);
  const start = Object.fromEntries(Object.entries(CHOICES).map(([column, values]) => [column, random.pick(values)]));
  let stored = random() < 0.7 ? { ...start, fab_total: 7 } : undefined;
  const order = openOrder({ stored, assume: { onLoadAfterEverySave: random() < 0.5 } });
  const { org, form, formContext } = order;
  const current = () => Object.fromEntries(COLUMNS.map((column) => [column, getValue(formContext, column)]));
  let expected = current();
  const log = [JSON.stringify(stored)];
  const check = (actual, wanted) => {
    const [is, should] = [JSON.stringify(actual), JSON.stringify(wanted)];
    if (is !== should) throw new Error(`Seed ${seed}: ${is} should be ${should} after\n${log.join("\n")}`);
  };

  const held = [];
  async function settle() {
    while (held.length) {
      held.splice(Math.floor(random() * held.length), 1)[0].release();
      await form.settled();
    }
    check(plain(current()), plain(expected));
    const shown = {
      due: order.isDisabled("fab_due"),
      why: order.why().getVisible(),
      reason: order.level("fab_reason"),
      speeds: order.options("header_fab_speed"),
      customer: order.tab("customer").getVisible(),
      messages: order
        .messages()
        .filter((message) => !message.startsWith("Not saved"))
        .sort(),
    };
    check(shown, statesFor(expected, !order.saved()));
  }

  async function change() {
    const column = random.pick(Object.keys(CHOICES));
    const value = random.pick(CHOICES[column]);
    // Emptying the account, or retyping the number that is on show, says nothing of an answer that is on its way.
    if ((column === "fab_accountid" && !value) || column === "fab_phone") await settle();
    if (String(plain({ [column]: value })) === String(plain({ [column]: current()[column] }))) return;
    log.push(`${column} = ${value?.name ?? value}`);
    if (random() < 0.5) held.push(org.hold("accounts"));
    const { why, customer } = statesFor(expected, !order.saved());
    const isInReach = { fab_reason: why, fab_speed: value !== 3, fab_accountid: customer, fab_phone: customer }[column];
    if (isInReach !== false && random() < 0.7) await form.change(column, value);
    else setValue(formContext, column, value);
    await form.settled();
    expected = valuesAfter(expected, column, value);
  }

  async function save() {
    log.push("save");
    await form.save();
    const { reason, messages } = statesFor(expected, true);
    if (!messages.includes("Less") && (reason === "none" || expected.fab_reason)) stored = expected;
    await settle();
    check(order.saved() && plain(order.saved()), stored && plain(stored));
  }

  async function refresh() {
    if (!stored) return;
    log.push("refresh");
    await form.refresh();
    expected = stored;
    await settle();
    check(order.isDirty(), false);
  }

  if (random() < 0.5) held.push(org.hold("accounts"));
  await order.load(...RULES);
  for (let step = 0; step < STEPS; step++) await random.pick([change, change, change, change, save, refresh, settle])();
  await settle();
}

describe("form rules", () => {
  it(
    "agree with a plain function, whatever the order of changes, slow answers, saves and refreshes",
    async () => {
      for (let run = 0; run < scaled(30); run++) await expectAsync(play(SEED + run)).toBeResolved();
    },
    TIME_LIMIT,
  );
});
