import fc from "fast-check";
import { applyRules } from "xrm-formwright";
import { createForm } from "xrm-formwright/testing";
import { guid, kite, lark, setUp } from "../support/organisation.js";
import { randomSource, scaled, SEED, TIME_LIMIT } from "../support/runs.js";

const TEXTS = ["a", "A", "a ", "ab", "aB", "é", "e", "b%", "_", "[a]", "O'N", "10", "9"];
const NUMBERS = [-1, 0, 1, 2];
const DAYS = [new Date(2031, 0, 1), new Date(2031, 2, 9), new Date(2031, 11, 31)];
const TIMES = [...DAYS, new Date(2031, 2, 9, 0, 30), new Date(2031, 2, 9, 23, 30)];
const DAY_TEXTS = ["2031-01-01", "2031-03-09"];
const TIME_TEXTS = TIMES.map((time) => time.toISOString());

const random = randomSource(SEED);
const maybe = (items) => random.pick([null, ...items]);
const contacts = Array.from({ length: 24 }, (_, index) => ({
  contactid: guid(0x100 + index),
  lastname: maybe(TEXTS),
  numberofchildren: maybe(NUMBERS),
  gendercode: maybe([1, 2]),
  donotemail: random.pick([true, false]),
  birthdate: maybe(DAYS)?.toLocaleDateString("sv") ?? null,
  lastonholdtime: maybe(TIME_TEXTS),
  fab_tags: maybe([[1], [1, 2], [3]]),
  parentcustomerid: maybe([kite, lark]),
}));
const columns = Object.keys(contacts[0]).slice(1);

const on = (name, operators, operand) =>
  fc.tuple(fc.constantFrom(...operators), operand).map(([operator, value]) => ({ [name]: { [operator]: value } }));
const equality = (name, values) => [
  fc.constantFrom(null, ...values).map((value) => ({ [name]: value })),
  on(name, ["eq", "ne"], fc.constantFrom(null, ...values)),
  on(name, ["in", "notIn"], fc.array(fc.constantFrom(null, ...values), { maxLength: 3 })),
];
const ordered = (name, values) => [
  ...equality(name, values),
  on(name, ["gt", "ge", "lt", "le"], fc.constantFrom(...values)),
  on(name, ["between"], fc.tuple(fc.constantFrom(...values), fc.constantFrom(...values))),
];
const leaf = fc.oneof(
  ...ordered("lastname", TEXTS),
  ...equality("lastname", [""]),
  on("lastname", ["contains", "startsWith", "endsWith"], fc.constantFrom(...TEXTS, "%", "[", " ", "")),
  ...ordered("numberofchildren", NUMBERS),
  ...ordered("gendercode", [1, 2]),
  ...equality("donotemail", [true, false]),
  ...ordered("birthdate", [...TIMES, ...DAY_TEXTS]),
  ...ordered("lastonholdtime", [...TIMES, ...TIME_TEXTS, ...DAY_TEXTS]),
  ...equality("parentcustomerid", [kite, [lark], `{${kite.id.toUpperCase()}}`]),
  ...equality("fab_tags", []),
  on("fab_tags", ["containValues"], fc.subarray([1, 2, 3, null])),
);
function tree(depth) {
  if (!depth) return leaf;
  const inner = tree(depth - 1);
  const list = fc.array(inner, { maxLength: 2 });
  const both = fc.tuple(inner, inner).map((pair) => Object.assign({}, ...pair));
  return fc.oneof(inner, both, fc.record({ not: inner }), fc.record({ and: list }), fc.record({ or: list }));
}
// A query cannot negate these.
const day = on("birthdate", ["on", "onOrAfter", "onOrBefore"], fc.constantFrom(...TIMES, ...DAY_TEXTS));

describe("a where in a rule", () => {
  it(
    "holds on the forms of just those rows that it finds in a query",
    async () => {
      const { org, api } = setUp({
        rows: { contact: contacts, account: [kite, lark].map(({ id }) => ({ accountid: id })) },
      });
      const forms = contacts.map(({ contactid: id }) => [id, createForm({ org, table: "contact", columns, id })]);
      const holdsOn = (form, when) => {
        const rules = applyRules({ formContext: form.formContext, notices: [{ when, text: "Holds" }] });
        const holds = form.notifications.some(({ message }) => message === "Holds");
        rules.dispose();
        return holds;
      };

      const property = fc.asyncProperty(fc.oneof(leaf, tree(2), tree(3), day), async (where) => {
        const found = await api.list("contact", { select: [], where });
        const held = forms.filter(([, form]) => holdsOn(form, where)).map(([id]) => id);
        return String(held) === String(found.map((row) => row.contactid).sort());
      });
      await expectAsync(fc.assert(property, { seed: SEED, numRuns: scaled(400) })).toBeResolved();
    },
    TIME_LIMIT,
  );
});
