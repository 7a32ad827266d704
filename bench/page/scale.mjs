import { createClient } from "xrm-formwright";
import { changeSetService } from "./batch-service.mjs";
import { bulkRun } from "./bulk-run.mjs";
import { expectSame } from "./check.mjs";
import { contactId, newContact, ORG_URL, schema } from "./contacts.mjs";
import { pagingBetweenWrites } from "./kit-paging.mjs";
import { ours } from "./libraries.mjs";
import { expectRows, PAGE_ROWS, pageService, recordPage } from "./page-service.mjs";
import { timeInTurn } from "./timing.mjs";
import { serve } from "./transport.mjs";

const [library] = Object.values(ours());

const WORK = {
  async list(count) {
    const check = (rows) => {
      expectSame(rows.length, count, "The number of rows");
      expectRows(rows.slice(-PAGE_ROWS), library.view, "The last page");
    };
    return { answer: pageService(await recordPage(), count / PAGE_ROWS), run: library.read, check };
  },
  transaction(count) {
    const rows = Array.from({ length: count }, (_, number) => newContact(number));
    const ids = rows.map((_, number) => contactId(number));
    const check = (created) => expectSame(created, ids, "The new ids");
    return { answer: changeSetService(count), run: () => library.create(rows), check };
  },
  bulk: (count) => bulkRun(createClient({ url: ORG_URL, schema }), count),
  pages: pagingBetweenWrites,
};

/** The median time of one kind of work at each of `counts`. */
export async function measure({ work, counts, ...timing }) {
  let current;
  serve((request) => current.answer(request));
  const contenders = {};
  for (const count of counts) {
    const sized = await WORK[work](count);
    const run = () => {
      current = sized;
      return sized.run();
    };
    contenders[count] = { run, check: sized.check };
  }
  return timeInTurn(contenders, timing);
}
