import { createDataverse, createForm, defineTable } from "xrm-formwright/testing";
import { expectSame } from "./check.mjs";
import { idOf } from "./contacts.mjs";
import { timeInTurn } from "./timing.mjs";

const TABLES = Array.from({ length: 10 }, (_, number) => `fw_table${number}`);
const nextOf = (index) => TABLES[(index + 1) % TABLES.length];

const columnsOf = (index) => ({
  fw_code: "text",
  fw_count: "integer",
  fw_due: "datetime",
  fw_size: { type: "choice", options: { 1: "Small", 2: "Large" } },
  fw_nextid: { type: "lookup", target: nextOf(index) },
});

const rowsOf = (table, index, count) =>
  Array.from({ length: count }, (_, number) => ({
    [`${table}id`]: idOf(index, number),
    fw_name: `Row ${number}`,
    fw_code: `C-${number}`,
    fw_count: number,
    fw_due: "2024-01-01T09:00:00Z",
    fw_size: 1 + (number % 2),
    fw_nextid: { entityType: nextOf(index), id: idOf((index + 1) % TABLES.length, number) },
  }));

/** What a test does before its first line: it defines the tables, seeds them, and opens a row's form. */
function setUp(count) {
  const rows = Object.fromEntries(TABLES.map((table, index) => [table, rowsOf(table, index, count / TABLES.length)]));
  return {
    async run() {
      const metadata = TABLES.map((table, index) => defineTable(table, { columns: columnsOf(index) }));
      const org = createDataverse({ metadata, rows });
      const columns = ["fw_name", ...Object.keys(columnsOf(0))];
      const form = createForm({ org, table: TABLES[0], id: idOf(0, 7), columns });
      await form.load();
      return { org, form };
    },
    async check({ org, form }) {
      expectSame(TABLES.flatMap((table) => org.rows(table)).length, count, "The number of rows");
      expectSame(form.formContext.getAttribute("fw_nextid").getValue()[0].name, "Row 7", "The form's lookup");
      await form.close();
    },
  };
}

export const measure = ({ counts, ...timing }) =>
  timeInTurn(Object.fromEntries(counts.map((count) => [count, setUp(count)])), timing);
