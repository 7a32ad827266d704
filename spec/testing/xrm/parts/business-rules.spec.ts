import * as xaml from "../../../solution/xaml.js";
import { alnwick, depot, north, openDepot } from "../depot-org.js";

const { ALWAYS, calculate, choice, column, compare, demand, error, literal, lock, setDefault, setValue, show } = xaml;

describe("A mock form's business rules", () => {
  const rule = (name, ...steps) => ({ name, xaml: xaml.workflow(...steps) });
  const isLarge = () => compare(column("fab_size"), "Equal", literal("OptionSetValue", 2));
  const valueOf = (form, name) => form.attribute(name).getValue();

  async function open(steps, options = {}) {
    const { form } = openDepot({ businessRules: [rule("Sizes", ...steps)], ...options });
    await form.load();
    return form;
  }

  it("run before OnLoad, and before the OnChange of a column that they read", async () => {
    const sizes = choice([isLarge(), show("fab_bays", true)], [ALWAYS, show("fab_bays", false)]);
    const { form } = openDepot({ businessRules: [rule("Sizes", sizes)] });
    const seen = [];
    const look = () => seen.push(form.control("fab_bays").getVisible());
    form.attribute("fab_size").addOnChange(look);
    await form.load(look);
    await form.change("fab_size", "Large");
    expect(seen).toEqual([false, true]);
  });

  it("leave a script's state alone until a column that they read changes", async () => {
    const form = await open([choice([compare(column("fab_size"), "NotNull"), lock("fab_code", true)])]);
    form.control("fab_code").setDisabled(false);
    await form.change("fab_name", "Pier");
    form.attribute("fab_size").setValue(2);
    expect(form.control("fab_code").getDisabled()).toBeFalse();
    form.attribute("fab_size").fireOnChange();
    expect(form.control("fab_code").getDisabled()).toBeTrue();
  });

  it("do not undo what they did when no branch is taken", async () => {
    const form = await open([choice([isLarge(), show("fab_bays", false)])], { values: { fab_size: 2 } });
    await form.change("fab_size", "Small");
    expect(form.control("fab_bays").getVisible()).toBeFalse();
  });

  it("are named when they keep a user from a control, on each control of the column", async () => {
    const columns = ["fab_code", "header_fab_code", "fab_bays"];
    const form = await open([lock("fab_code", true), show("fab_bays", false)], { columns });
    await expectAsync(form.change("header_fab_code", "A")).toBeRejectedWithError(/business rule "Sizes" locked it/);
    await expectAsync(form.change("fab_bays", 1)).toBeRejectedWithError(/hidden by the business rule "Sizes"/);
  });

  it("block a save with a required level, and with an error while its condition holds", async () => {
    const tooFew = compare(column("fab_bays"), "LessThan", literal("Integer", 3));
    const steps = [demand("fab_bays", "Required"), choice([tooFew, error("fab_bays", 'At least "3" & <10')])];
    const form = await open(steps, { id: depot.id });
    expect((await form.save()).reason).toBe("required");
    await form.change("fab_bays", 2);
    expect((await form.save()).message).toBe('fab_bays: At least "3" & <10');
    await form.change("fab_bays", 3);
    expect((await form.save()).saved).toBeTrue();
  });

  it("set, copy and clear values, and raise no OnChange", async () => {
    const steps = [
      setValue("fab_regionid", xaml.row(north)),
      setValue("fab_name", calculate("Add", column("fab_code"), literal("String", ', "big"'))),
      setValue("fab_townid", xaml.nothing()),
      setValue("fab_bays", calculate("Divide", literal("Integer", 7), literal("Decimal", 2))),
      setValue("fab_opened", calculate("Add", literal("DateTime", "2031-02-27"), xaml.days(3))),
    ];
    const form = await open([choice([isLarge(), ...steps])], { id: depot.id });
    const onChange = jasmine.createSpy("onChange");
    form.attribute("fab_name").addOnChange(onChange);
    await form.change("fab_size", "Large");
    expect(["fab_name", "fab_townid", "fab_bays", "fab_opened"].map((name) => valueOf(form, name))).toEqual([
      'Q, "big"',
      null,
      4,
      new Date(2031, 2, 2),
    ]);
    expect(valueOf(form, "fab_regionid")).toEqual([{ ...north, id: `{${north.id.toUpperCase()}}` }]);
    expect(onChange).not.toHaveBeenCalled();
  });

  it("give a default to a new row only, and not over a value that it was given", async () => {
    const steps = [setDefault("fab_bays", literal("Integer", 4))];
    const forms = [
      await open(steps),
      await open(steps, { values: { fab_bays: 1 } }),
      await open(steps, { id: depot.id }),
    ];
    expect(forms.map((form) => valueOf(form, "fab_bays"))).toEqual([4, 1, null]);
  });

  describe("compare", () => {
    const text = (value) => literal("String", value);
    const option = (value) => literal("OptionSetValue", value);
    const values = { fab_name: "Old Quay", fab_bays: 5, fab_townid: alnwick, fab_opened: "2031-03-09" };
    const cases = [
      ["fab_name", "Equal", [text("old quay")], true],
      ["fab_name", "Equal", [text("Old&#160;Quay")], true],
      ["fab_name", "BeginsWith", [text("Quay")], false],
      ["fab_name", "EndsWith", [text("Quay")], true],
      ["fab_name", "DoesNotContain", [text("d q")], false],
      ["fab_code", "Null", [], true],
      ["fab_code", "NotEqual", [text("Q")], true],
      ["fab_code", "LessThan", [text("Q")], false],
      ["fab_bays", "GreaterThan", [literal("Integer", 5)], false],
      ["fab_bays", "GreaterEqual", [literal("Integer", 5)], true],
      ["fab_size", "In", [option(3), option(1)], true],
      ["fab_size", "NotIn", [option(3), option(1)], false],
      ["fab_townid", "Equal", [xaml.row(alnwick)], true],
      ["fab_townid", "Equal", [xaml.row(north)], false],
      ["fab_townid", "Contains", [text("wick")], true],
      ["fab_townid", "BeginsWith", [text(alnwick.id.slice(0, 4))], false],
      ["fab_opened", "Equal", [literal("DateTime", "2031-03-09T15:00:00")], true],
      ["fab_opened", "LessEqual", [literal("DateTime", "2031-03-08")], false],
    ];
    for (const [name, operator, others, holds] of cases) {
      it(`${name} by ${operator}, to ${holds}`, async () => {
        const form = await open([choice([compare(column(name), operator, ...others), lock("fab_goods", true)])], {
          values,
        });
        expect([form.control("fab_goods").getDisabled(), form.warnings]).toEqual([holds, []]);
      });
    }
  });

  it("join conditions, and take only the first branch that holds", async () => {
    const isNamed = () => compare(column("fab_name"), "NotNull");
    const form = await open([
      choice(
        [xaml.logic(isLarge(), "And", isNamed()), setValue("fab_code", literal("String", "both"))],
        [xaml.logic(isLarge(), "Or", isNamed()), setValue("fab_code", literal("String", "one"))],
      ),
    ]);
    expect(valueOf(form, "fab_code")).toBeNull();
    await form.change("fab_name", "Pier");
    expect(valueOf(form, "fab_code")).toBe("one");
    await form.change("fab_size", "Large");
    expect(valueOf(form, "fab_code")).toBe("both");
  });

  it("do not run with a column that the form lacks, nor for another form", async () => {
    const businessRules = [
      rule("Reads", choice([compare(column("fab_bays"), "Null"), lock("fab_code", true)])),
      rule("Writes", lock("fab_code", true), show("fab_bays", false)),
      { ...rule("Elsewhere", lock("fab_code", true)), formId: depot.id },
    ];
    const form = await open([], { businessRules, columns: ["fab_code"] });
    expect(form.control("fab_code").getDisabled()).toBeFalse();
  });

  it("follow the stage of a process flow", async () => {
    const isActive = compare(xaml.flowFact("ActiveStage"), "Equal", literal("Guid", `{${north.id.toUpperCase()}}`));
    const flows = [{ name: "Opening", stages: [{ name: "Plan" }, { name: "Build", id: north.id }] }];
    const form = await open([choice([isActive, lock("fab_code", true)])], { id: depot.id, flows });
    expect(form.control("fab_code").getDisabled()).toBeFalse();
    await form.moveStage("next");
    expect(form.control("fab_code").getDisabled()).toBeTrue();
  });

  describe("are skipped whole, with a warning, while the others run:", () => {
    const doubled = (times) => {
      const half = times === 0 ? column("fab_bays") : doubled(times - 1);
      return calculate("Add", half, { ...half, xaml: "" });
    };
    const parts = {
      Frobnicate: xaml.action("Frobnicate", 'ControlId="fab_code"'),
      "the operator Under": choice([compare(column("fab_townid"), "Under", xaml.row(alnwick))]),
      "the operator DiffInDays": setValue("fab_bays", calculate("DiffInDays", column("fab_opened"))),
      "a column of [Related]": setValue("fab_code", column("fab_name", "[Related]")),
      'the value "many" of type Integer': setValue("fab_bays", literal("Integer", "many")),
      "the required level Sometimes": demand("fab_code", "Sometimes"),
      "an expression of more than 2000 parts": setValue("fab_bays", doubled(40)),
    };
    for (const [what, part] of Object.entries(parts)) {
      it(what, async () => {
        const businessRules = [rule("Odd", lock("fab_code", true), part), rule("Plain", lock("fab_name", true))];
        const form = await open([], { businessRules });
        expect(form.warnings).toEqual([`The business rule "Odd" is skipped: ${what} is not understood.`]);
        expect(["fab_code", "fab_name"].map((name) => form.control(name).getDisabled())).toEqual([false, true]);
      });
    }

    it("a file that is cut short", async () => {
      const form = await open([], { businessRules: [{ name: "Torn", xaml: xaml.workflow().slice(0, -9) }] });
      expect(form.warnings).toEqual([jasmine.stringMatching(/^The business rule "Torn" is skipped: Its XAML/)]);
    });
  });
});
