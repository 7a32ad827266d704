// Jest's jsdom has no MessageChannel. The timer is taken before a test can replace it.
const realSetTimeout = globalThis.setTimeout;
const waiting: (() => void)[] = [];
let channel: MessageChannel | undefined;

/** Resolves once every promise that can settle has. It uses a message, which fake timers leave alone. */
export function nextTurn(): Promise<void> {
  if (typeof MessageChannel === "undefined") return new Promise((resolve) => realSetTimeout(resolve));
  const { port1, port2 } = (channel ??= new MessageChannel());
  return new Promise((resolve) => {
    waiting.push(resolve);
    port1.onmessage ??= () => {
      waiting.shift()?.();
      // A port that listens keeps Node running.
      if (waiting.length === 0) port1.onmessage = null;
    };
    port2.postMessage(null);
  });
}
