import fc from "fast-check";
import { createCompiler, evaluate } from "./compiler.js";
import { formXml, generate } from "./depots.js";

const choice = (labels, label?) => ({ type: "choice", label, options: Object.fromEntries(labels.entries()) });

describe("Generated names", () => {
  it("are made from any label", () => {
    const labels = [
      "Zürich (north)",
      `O'Neil "Jr"`,
      "a */ b",
      "Same",
      "same",
      "3 days",
      "class",
      "",
      "進行中",
      "नया",
      "__proto__",
    ];
    const files = generate({ depot: { label: "*/ @deprecated\n", columns: { kind: choice(labels, "\u2028*/") } } });
    expect(createCompiler(files).generatedProblems()).toEqual([]);
    expect(evaluate(files.get("choices.ts")).depot_kind).toEqual({
      ZürichNorth: 0,
      ONeilJr: 1,
      AB: 2,
      Same_3: 3,
      Same_4: 4,
      _3Days: 5,
      Class: 6,
      Value_7: 7,
      進行中: 8,
      नया: 9,
      Proto: 10,
    });
  });

  it("keep every option, whatever the labels", () => {
    const text = fc.oneof(
      fc.string(),
      fc.string({ unit: "binary" }),
      fc.constantFrom("A", "a", "A_1", "1", "_1", "Value"),
    );
    const lists = fc.sample(fc.array(text, { minLength: 1, maxLength: 8 }), { numRuns: 200, seed: 1 });
    const columns = Object.fromEntries(lists.map((labels, index) => [`c${index}`, choice(labels, labels[0])]));
    const files = generate({ depot: { columns } });
    expect(createCompiler(files).generatedProblems()).toEqual([]);
    const choices = evaluate(files.get("choices.ts"));
    lists.forEach((labels, index) => expect(Object.values(choices[`depot_c${index}`])).toEqual([...labels.keys()]));
  });

  it("avoid reserved words, what the file imports, and each other", () => {
    const names = ["import", "package", "table", "lookup", "date", "a_b", "a__b", "a_b_columns"];
    const operations = ["delete", "Row", "Go", "GoTypes"].map((name) => ({
      name,
      kind: "action",
      parameters: [{ name: "class", type: "mscrm.Date" }],
    }));
    const complexTypes = [{ name: "Date", properties: [{ name: "Next", type: "Collection(mscrm.Date)" }] }];
    const files = generate(
      Object.fromEntries(names.map((name) => [name, { columns: { class: "text" } }])),
      { table: formXml(["class"], ["a-b &quot;c&quot;", ""], ["__proto__", ""]) },
      { formatVersion: 1, operations, complexTypes },
    );
    const { generatedProblems, accepts } = createCompiler(files);
    expect(generatedProblems()).toEqual([]);
    expect(evaluate(files.get("tables.ts")).import_.name).toBe("import");
    accepts(`
      import { createClient } from "xrm-formwright";
      import { import_ } from "./tables.js";
      createClient({ schema: { import_ } }).list("import");
    `);
  });

  it("make modules that compile when there is nothing to put in them", () => {
    expect(createCompiler(generate({})).generatedProblems()).toEqual([]);
  });
});
