import { quietly } from "./quietly.js";

export interface NewestWins {
  /** Starts a run, and aborts the one before. Resolves as `settled` does. */
  run(): Promise<void>;
  /** Resolves when no run is pending, however the last one ended. */
  settled(): Promise<void>;
  /** Aborts the pending run. */
  cancel(): void;
}

/** Of runs that overlap, only the newest gets to `onSuccess` or `onFailure`. A timeout is a failure. */
export function newestWins<Result>(
  task: (signal: AbortSignal) => Result | PromiseLike<Result>,
  onSuccess: (result: Result) => void,
  onFailure: (error: unknown) => unknown,
  timeout = Infinity,
): NewestWins {
  let latest: Promise<void> | undefined;
  let abortLatest: (() => void) | undefined;
  const cancel = (): void => abortLatest?.();

  async function settled(): Promise<void> {
    for (let awaited; awaited !== latest;) await (awaited = latest);
  }

  function run(): Promise<void> {
    cancel();
    const controller = new AbortController();
    const { signal } = controller;
    let close!: () => void;
    latest = new Promise((resolve) => (close = resolve));

    const end = (): void => {
      clearTimeout(timer);
      close();
    };
    const report = <Value>(callback: (value: Value) => unknown, value: Value): void => {
      if (signal.aborted) return;
      end();
      // These are the last in line: a failure has been shown before `onError` runs, if the form is still open.
      void quietly(() => callback(value));
    };
    const expire = (): void => {
      const error = new Error(`No answer within ${timeout / 1000} s`);
      report(onFailure, error);
      controller.abort(error);
    };
    // A delay that does not fit in 32 bits would fire at once.
    const timer = timeout < 2 ** 31 ? setTimeout(expire, timeout) : undefined;
    abortLatest = () => {
      end();
      controller.abort();
    };
    new Promise<Result>((resolve) => resolve(task(signal))).then(
      (result) => report(onSuccess, result),
      (error) => report(onFailure, error),
    );
    return settled();
  }

  return { run, settled, cancel };
}
