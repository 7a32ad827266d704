const realSetTimeout = globalThis.setTimeout;

/** Resolves in a later turn of the event loop. It uses a message, which fake timers leave alone. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    // jsdom has no MessageChannel.
    if (typeof MessageChannel === "undefined") return void realSetTimeout(resolve, 0);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}
