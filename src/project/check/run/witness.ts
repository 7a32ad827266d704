import type { Evidence } from "../blame/evidence.js";
import type { Frame } from "../blame/frame.js";
import type { Subject } from "../blame/subject.js";
import type { Verdict } from "../finding.js";

/** What those who watch a visit need of it. */
export interface Witness {
  readonly subject: Subject;
  readonly evidence: Evidence;
  report(verdict: Verdict, frames?: Frame[]): void;
}

/** Puts `around` in the place of an object's method, if it has one of that name. */
export function intercept(
  owner: object,
  name: string,
  around: (call: () => unknown, values: unknown[]) => unknown,
): void {
  const method: unknown = Reflect.get(owner, name);
  if (typeof method !== "function") return;
  Reflect.set(owner, name, function (this: unknown, ...values: unknown[]) {
    return around(() => Reflect.apply(method, this, values), values);
  });
}
