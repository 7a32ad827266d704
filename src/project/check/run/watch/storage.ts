import type { DOMWindow } from "jsdom";
import type { Evidence } from "../../blame/evidence.js";
import type { Verdict } from "../../finding.js";
import { intercept } from "../witness.js";

/** A check starts with empty storage, whereas in the app the page before may have filled it. */
export function watchStorage(window: DOMWindow, evidence: Evidence): void {
  intercept(window.Storage.prototype, "getItem", (read, [key]) => {
    const value = read();
    const problem = `The browser's storage has no "${String(key)}".`;
    const verdict: Verdict = { kind: "missing-data", problem, cause: "Another page may put it there." };
    if (value === null) evidence.addClue({ value, fits: () => true, verdict: () => verdict });
    return value;
  });
}
