import { compileWithDepots } from "./depots.js";

describe("Rules on a generated form type", () => {
  const { accepts, refuses, completions } = compileWithDepots();
  const rules = (options) => `fw.applyRules({ formContext: form, ${options} });`;
  const column = (name, aspects) => rules(`columns: { ${name}: { ${aspects} } }`);

  it("know the values of the form and of related rows", () => {
    accepts(`
      fw.applyRules({
        formContext: form,
        columns: {
          name: {
            value: async ({ related }) => (await related("fab_depotid", ["fab_code"]))?.fab_code,
            error: ({ values }) => (same<1 | 2 | null>()(values.fab_kind), values.revenue === 0 && "No revenue"),
            required: { or: [{ fab_kind: { in: [1, null] } }, { fab_depotid: depot, fab_days: { containValues: [2] } }] },
          },
          fab_kind: { default: 2, options: ({ values }) => (values.fab_active ? [1, 2] : [2]) },
          fab_regionid: { value: async ({ related }) => (await related("fab_depotid", ["fab_regionid"]))?.fab_regionid },
        },
        controls: { Contacts: { visible: ({ isNew }) => !isNew } },
        sections: { main: { visible: { fab_opened: { onOrAfter: "2031-01-01" } } } },
        notices: [{ when: { name: { startsWith: "A" } }, text: "Early", level: "WARNING" }],
      });
      void fw.getRelated(form, "fab_depotid", ["fab_seats"]).then((row) => same<number | null>()(row!.fab_seats));
    `);
  });

  it("take any name on a form that has no type", () => {
    accepts(`
      fw.applyRules({
        formContext,
        columns: { a: { visible: { b: 1 }, value: async ({ related }) => (await related("c", ["d"]))?.d } },
        tabs: { e: { visible: ({ values }) => values.f } },
      });
    `);
  });

  it("take the names of each form that a script serves", () => {
    accepts(`
      const either = typeOf<AccountForm | EmailForm>();
      fw.applyRules({ formContext: either, optional: true, columns: { subject: { required: true }, name: { visible: false } } });
    `);
  });

  it("refuse a wrong name", () => {
    refuses(
      [column("nme", "visible: true"), "'nme'"],
      [column("name", "visble: true"), "'visble'"],
      [column("name", "visible: { fab_knd: 1 }"), "'fab_knd'"],
      [column("name", "visible: ({ values }) => values.fab_knd"), "'fab_knd'"],
      [rules("controls: { Contcts: { visible: true } }"), "'Contcts'"],
      [rules("sections: { man: { visible: true } }"), "'man'"],
      [column("name", 'visible: ({ related }) => related("fab_depotid", ["fab_cod"])'), '"fab_cod"'],
      [`void fw.getRelated(form, "name", []);`, '"name"'],
    );
  });

  it("refuse a wrong value", () => {
    refuses(
      [column("fab_kind", "default: 3"), "'3'"],
      [column("fab_kind", "options: [1, 3]"), "'3'"],
      [column("revenue", 'value: () => "much"'), "'string'"],
      [column("fab_depotid", "value: team"), '"team"'],
      [column("name", "visible: { fab_kind: 3 }"), "3"],
      [column("name", 'visible: { revenue: { contains: "1" } }'), "'contains'"],
    );
  });

  it("offer the form's columns in a condition", () => {
    expect(completions(column("name", "visible: { ‸ }"))).toContain("fab_kind");
  });
});
