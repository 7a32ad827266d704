import { bulk } from "xrm-formwright";
import { batchService } from "./batch-service.mjs";
import { expectSame } from "./check.mjs";
import { createOperations } from "./contacts.mjs";

/** A `bulk` of `count` creates. Its service keeps only the sum of the rows' numbers, which the check compares. */
export function bulkRun(api, count) {
  let sum = 0;
  return {
    answer: batchService((number) => (sum += number + 1)),
    run: (options) => bulk(api, createOperations(count), options),
    check(result) {
      expectSame(result, { done: count, failed: [], unknown: [] }, "The result of bulk");
      expectSame(sum, (count * (count + 1)) / 2, "The sum of the saved rows' numbers");
      sum = 0;
    },
  };
}
