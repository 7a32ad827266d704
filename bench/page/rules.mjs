import { applyRules } from "xrm-formwright";
import { createDataverse, createForm, defineTable } from "xrm-formwright/testing";
import { expectSame } from "./check.mjs";
import { timeInTurn } from "./timing.mjs";

const inputOf = (number) => `fw_input${number}`;
const outputOf = (number) => `fw_output${number}`;
const upTo = (count) => Array.from({ length: count }, (_, number) => number);

/** Every form has the same columns, so that only the number of rules differs. */
async function openForm(pairs) {
  const names = upTo(pairs).flatMap((number) => [inputOf(number), outputOf(number)]);
  const table = defineTable("fw_sheet", { columns: Object.fromEntries(names.map((name) => [name, "integer"])) });
  const form = createForm({ org: createDataverse({ metadata: [table] }), table: "fw_sheet", columns: names });
  await form.load();
  return form;
}

/** Each rule requires one column while another is odd. */
function changeAmong({ formContext }, count, changes) {
  let runs = 0;
  const ruleOf = (number) => ({
    required({ values }) {
      runs++;
      return values[inputOf(number)] % 2 === 1;
    },
  });
  applyRules({
    formContext,
    columns: Object.fromEntries(upTo(count).map((number) => [outputOf(number), ruleOf(number)])),
  });
  const [input, output] = [inputOf(0), outputOf(0)].map((name) => formContext.getAttribute(name));
  return {
    run() {
      runs = 0;
      let timesRequired = 0;
      for (let value = 1; value <= changes; value++) {
        input.setValue(value);
        input.fireOnChange();
        if (output.getRequiredLevel() === "required") timesRequired++;
      }
      return timesRequired;
    },
    check(timesRequired) {
      expectSame(timesRequired, changes / 2, "The number of changes that made the column required");
      expectSame(runs, changes, "The number of rules that ran");
    },
  };
}

export async function measure({ counts, changes, ...timing }) {
  const cases = {};
  for (const count of counts) cases[count] = changeAmong(await openForm(Math.max(...counts)), count, changes);
  return timeInTurn(cases, timing);
}
