import fc from "fast-check";
import { associate, fetchXml, resolveFetchFilter } from "xrm-formwright";
import { guid, setUp } from "../support/organisation.js";
import { randomSource, scaled, SEED, TIME_LIMIT } from "../support/runs.js";

const TEXTS = ["a", "ab", "b%", "_", "[a]", "O'N", "R&D <x>", 'q"+#'];
const NUMBERS = [0, 1, 2, 3];
const DAYS = [new Date(2031, 0, 1), new Date(2031, 2, 9), new Date(2031, 11, 31)];
const DEPOTS = [1, 2, 3].map((number) => ({ entityType: "fab_depot", id: guid(number) }));
const ACCOUNTS = [4, 5].map((number) => ({ entityType: "account", id: guid(number) }));

const random = randomSource(SEED);
const maybe = (items) => random.pick([null, ...items]);
const accounts = ACCOUNTS.map(({ id }) => ({ accountid: id, name: maybe(TEXTS) }));
const depots = DEPOTS.map(({ id }) => ({ fab_depotid: id, fab_code: maybe(TEXTS), fab_row: Number(id.at(-1)) }));
const contacts = Array.from({ length: 40 }, (_, index) => ({
  contactid: guid(100 + index),
  lastname: maybe(TEXTS),
  numberofchildren: maybe(NUMBERS),
  donotemail: random.pick([true, false]),
  birthdate: maybe(DAYS),
  fab_tags: maybe([[1], [1, 2], [3]]),
  fab_depotid: maybe(DEPOTS.slice(0, 2)),
}));
const CLIENTS = [
  [0, 0],
  [0, 1],
  [1, 1],
];

const related = {
  fab_depotid: (row) => depots.filter((depot) => depot.fab_depotid === row.fab_depotid?.id),
  fab_Staff: (row) => contacts.filter((contact) => contact.fab_depotid?.id === row.fab_depotid),
  fab_Clients: (row) => CLIENTS.filter(([depot]) => depots[depot] === row).map(([, account]) => accounts[account]),
};
const plain = (value) => (value instanceof Date ? value.getTime() : (value?.id ?? value));

/** What a `where` means, in plain JavaScript. */
function holds(row, where) {
  return Object.entries(where).every(([name, condition]) => {
    if (name === "and") return condition.every((part) => holds(row, part));
    if (name === "or") return condition.some((part) => holds(row, part));
    if (name === "not") return !holds(row, condition);
    const [[operator, operand]] = Object.entries(condition);
    const meets = (other) => holds(other, operand);
    if (operator === "where" || operator === "some") return related[name](row).some(meets);
    if (operator === "none") return !related[name](row).some(meets);
    if (operator === "every") return related[name](row).every(meets);

    const [value, given] = [plain(row[name]), Array.isArray(operand) ? operand.map(plain) : plain(operand)];
    if (operator === "eq" || operator === "ne") return (value === given) === (operator === "eq");
    if (operator === "in" || operator === "notIn") return given.includes(value) === (operator === "in");
    if (value === null) return false;
    if (operator === "containValues") return given.some((item) => value.includes(item));
    if (operator === "between") return value >= given[0] && value <= given[1];
    const order = { gt: value > given, ge: value >= given, lt: value < given, le: value <= given };
    return order[operator] ?? value.toLowerCase()[operator === "contains" ? "includes" : operator](given.toLowerCase());
  });
}

const on = (name, operators, operand) =>
  fc.tuple(fc.constantFrom(...operators), operand).map(([operator, value]) => ({ [name]: { [operator]: value } }));
const equality = (name, values) => [
  on(name, ["eq", "ne"], fc.constantFrom(null, ...values)),
  on(name, ["in", "notIn"], fc.array(fc.constantFrom(null, ...values), { maxLength: 3 })),
];
const ordered = (name, values) => [
  ...equality(name, values),
  on(name, ["gt", "ge", "lt", "le"], fc.constantFrom(...values)),
  on(name, ["between"], fc.tuple(fc.constantFrom(...values), fc.constantFrom(...values))),
];
const text = (name) => [
  ...equality(name, TEXTS),
  on(name, ["contains", "startsWith", "endsWith"], fc.constantFrom(...TEXTS, "%", "[", "'", "")),
];
function tree(leaves, depth) {
  if (!depth) return fc.oneof(...leaves);
  const inner = tree(leaves, depth - 1);
  const list = fc.array(inner, { maxLength: 2 });
  return fc.oneof(inner, fc.record({ not: inner }), fc.record({ and: list }), fc.record({ or: list }));
}

const contactLeaves = [
  ...text("lastname"),
  ...ordered("numberofchildren", NUMBERS),
  ...ordered("birthdate", DAYS),
  ...equality("donotemail", [true, false]),
  ...equality("fab_depotid", DEPOTS),
];
const depotLeaves = [...text("fab_code"), ...ordered("fab_row", NUMBERS)];
const WHERES = {
  contact: tree(
    [
      ...contactLeaves,
      on("fab_tags", ["containValues"], fc.subarray([1, 2, 3])),
      on("fab_depotid", ["where"], tree(depotLeaves, 2)),
    ],
    3,
  ),
  fab_depot: tree(
    [
      on("fab_Staff", ["some", "none", "every"], tree(contactLeaves, 2)),
      on("fab_Clients", ["some", "none", "every"], tree(text("name"), 1)),
    ],
    2,
  ),
};

describe("a where", () => {
  for (const [table, rows] of Object.entries({ contact: contacts, fab_depot: depots })) {
    for (const keepsNull of [true, false]) {
      it(
        `on ${table} means the same in OData, FetchXML and JavaScript (negations keep null: ${keepsNull})`,
        async () => {
          const seeded = contacts.map((row) => ({
            ...row,
            birthdate: row.birthdate?.toLocaleDateString("sv") ?? null,
          }));
          const { api } = setUp({
            rows: { contact: seeded, fab_depot: depots, account: accounts },
            org: { assume: { notEqualKeepsNull: keepsNull, negatedOperatorsKeepNull: keepsNull } },
          });
          for (const [depot, account] of CLIENTS) await associate(api, DEPOTS[depot], "fab_Clients", ACCOUNTS[account]);
          const ids = (found) => found.map((row) => row[`${table}id`]).sort();

          const property = fc.asyncProperty(WHERES[table], async (where) => {
            const expected = String(ids(rows.filter((row) => holds(row, where))));
            const filter = await resolveFetchFilter(api, table, where);
            const xml = `<fetch><entity name="${table}"><attribute name="${table}id"/>${filter}</entity></fetch>`;
            const found = await Promise.all([api.list(table, { select: [], where }), fetchXml(api, xml)]);
            return found.every((dialect) => String(ids(dialect)) === expected);
          });
          await expectAsync(fc.assert(property, { seed: SEED, numRuns: scaled(500) })).toBeResolved();
        },
        TIME_LIMIT,
      );
    }
  }
});
