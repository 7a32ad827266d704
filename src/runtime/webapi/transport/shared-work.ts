export interface Flight {
  readonly result: Promise<unknown>;
  readonly controller: AbortController;
  callers: number;
}

/** Joins the work in flight under `key`, or starts it. It is aborted only when every caller has given up. */
export function share<Result>(
  flights: Map<string, Flight>,
  key: string,
  start: (signal: AbortSignal) => Promise<Result>,
  signal: AbortSignal,
): Promise<Result> {
  const controller = new AbortController();
  const flight = flights.get(key) ?? { result: start(controller.signal), controller, callers: 0 };
  const close = (): void => {
    if (flights.get(key) === flight) flights.delete(key);
  };
  flights.set(key, flight);
  flight.callers++;
  signal.addEventListener("abort", () => {
    if (--flight.callers) return;
    close();
    flight.controller.abort(signal.reason);
  });
  return flight.result.finally(close) as Promise<Result>;
}
