import sinon from "sinon";

/** A real turn of the event loop, which fake timers do not hold up. Reading a reply's body takes some. */
export function turn() {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(0);
  });
}

export async function turns(count = 20) {
  while (count--) await turn();
}

/** Fakes timers for the specs of the calling `describe`. */
export function useFakeClock() {
  let clock;
  beforeEach(() => (clock = sinon.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "Date"], now: 0 })));
  afterEach(() => clock.restore());
  return {
    now: () => clock.now,
    timers: () => clock.countTimers(),
    advance: (milliseconds) => clock.tick(milliseconds),
    async tick(milliseconds) {
      await turns();
      clock.tick(milliseconds);
      await turns();
    },
    /** Lets time pass from timer to timer until the promise has settled. */
    async finish(promise, quietTurns = 20) {
      let isDone = false;
      const done = () => (isDone = true);
      promise.then(done, done);
      for (await turns(quietTurns); !isDone; await turns(quietTurns)) clock.next();
      return promise;
    },
  };
}

export function deferred() {
  const result = {};
  result.promise = new Promise((resolve, reject) => Object.assign(result, { resolve, reject }));
  return result;
}
