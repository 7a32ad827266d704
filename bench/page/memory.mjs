import { createClient } from "xrm-formwright";
import { bulkRun } from "./bulk-run.mjs";
import { expectSame } from "./check.mjs";
import { ORG_URL, schema } from "./contacts.mjs";
import { PAGE_ROWS, pageService, recordPage, SELECT } from "./page-service.mjs";
import { serve } from "./transport.mjs";

const SAMPLES = 10;
const api = createClient({ url: ORG_URL, schema });

/** A plain collection leaves the engine's own caches, which it drops only when memory is short. */
async function liveBytes() {
  await globalThis.gc({ type: "major", execution: "async", flavor: "last-resort" });
  return performance.memory.usedJSHeapSize;
}

/** Each sets its service up, and gives the work, which calls `sample` with the number of rows so far. */
const WORK = {
  bulk(count, keep) {
    const { answer, run, check } = bulkRun(api, count);
    return async (sample) => {
      let rows = 0;
      serve(async (request) => {
        await sample(rows);
        return answer(request);
      });
      check(await run({ onOutcome: keep, onProgress: ({ done }) => (rows = done) }));
    };
  },
  async pages(count, keep) {
    serve(pageService(await recordPage(), count / PAGE_ROWS));
    return async (sample) => {
      let rows = 0;
      for await (const page of api.pages("contact", { select: SELECT })) {
        keep(page);
        await sample((rows += page.length));
      }
      expectSame(rows, count, "The number of rows");
    };
  },
};

/** The most live bytes that the work adds at any sample. With `keeps`, the caller holds on to every result. */
export async function measure({ work, count, keeps }) {
  const kept = [];
  const run = await WORK[work](count, (result) => keeps && kept.push(result));
  const before = await liveBytes();
  const samples = [];
  await run(async (rows) => {
    if (rows >= ((samples.length + 1) * count) / SAMPLES) samples.push(liveBytes());
    await samples.at(-1);
  });
  expectSame(samples.length > 1, true, "Memory was sampled");
  return Math.max(...(await Promise.all(samples))) - before;
}
