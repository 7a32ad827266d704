/**
 * Runs `work` until `signal` aborts or `timeout` passes, and then rejects at once, whether or not `work` heeds the
 * signal that it is given. It uses `setTimeout` and not `AbortSignal.timeout`, so that fake timers reach it.
 */
export function abortable<Result>(
  work: (signal: AbortSignal) => Promise<Result>,
  { signal, timeout }: { signal?: AbortSignal; timeout?: number },
): Promise<Result> {
  const controller = new AbortController();
  const forward = (): void => controller.abort(signal?.reason);
  const expire = (): void => controller.abort(new DOMException(`No answer within ${timeout} ms`, "TimeoutError"));
  // A delay that does not fit in 32 bits would fire at once.
  const timer = timeout && timeout < 2 ** 31 ? setTimeout(expire, timeout) : undefined;
  signal?.addEventListener("abort", forward);

  return new Promise<Result>((resolve, reject) => {
    signal?.throwIfAborted();
    controller.signal.onabort = () => reject(controller.signal.reason);
    work(controller.signal).then(resolve, reject);
  }).finally(() => {
    clearTimeout(timer);
    signal?.removeEventListener("abort", forward);
  });
}

export function delay(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
