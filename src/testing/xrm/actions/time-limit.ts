/** How long the platform waits for an async handler or an enable rule, in milliseconds. */
export const TIME_LIMIT = 10_000;
export const TIMED_OUT = Symbol("timed out");

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null)?.then === "function";
}

/** It uses the global timer, so that a test's fake clock can run it out. */
export function withinTimeLimit(work: PromiseLike<unknown>): Promise<unknown> {
  let timer: ReturnType<typeof setTimeout>;
  const limit = new Promise((resolve) => (timer = setTimeout(resolve, TIME_LIMIT, TIMED_OUT)));
  return Promise.race([work, limit]).finally(() => clearTimeout(timer));
}
