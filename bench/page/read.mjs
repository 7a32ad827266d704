import { expectSame } from "./check.mjs";
import { SERVICE_ROOT } from "./contacts.mjs";
import { ours, peers } from "./libraries.mjs";
import { expectRows, PAGE_ROWS, pageService, recordPage } from "./page-service.mjs";
import { timeInTurn } from "./timing.mjs";
import { serve } from "./transport.mjs";

export async function measure(timing) {
  const page = await recordPage();
  serve(pageService(page, 1));

  const contenders = {
    "`response.json()`": {
      run: async () => (await fetch(`${SERVICE_ROOT}contacts`)).json(),
      check: ({ value }) => expectSame(value.length, PAGE_ROWS, "The number of rows in the JSON"),
    },
  };
  for (const [name, { read, view }] of Object.entries({ ...ours(), ...peers() })) {
    contenders[name] = { run: read, check: (rows) => expectRows(rows, view, name) };
  }
  const medians = await timeInTurn(contenders, timing);
  return { medians, bytes: JSON.stringify(page).length, keys: Object.keys(page.value[0]).length };
}
