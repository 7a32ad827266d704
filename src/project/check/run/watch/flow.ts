import type { FormState } from "../../../../testing/xrm/door.js";
import { intercept, type Witness } from "../witness.js";

const READERS = [
  "getActiveProcess",
  "getActiveStage",
  "getSelectedStage",
  "getActivePath",
  "getInstanceId",
  "getStatus",
];

/** A script that counts on a process flow is not at fault where the flow is another solution's. */
export function watchFlow({ formContext, options }: FormState, { evidence }: Witness): void {
  if (options.quickCreate || options.flows?.length) return;
  const problem = `The project has no active process flow of ${options.table}.`;
  for (const reader of READERS) {
    intercept(formContext.data.process, reader, (read) => {
      evidence.addGap({ kind: "missing-data", problem });
      return read();
    });
  }
}
