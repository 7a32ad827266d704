import type { ProcessPart } from "../../solution/door.js";

/** Whether a process flow names the column, and so may put it on a form. */
export function isNamedInFlow(column: string, processes: readonly ProcessPart[]): boolean {
  return processes.some(({ category, xaml }) => category === "businessProcessFlow" && xaml.includes(`"${column}"`));
}
