import { bulk, createClient } from "xrm-formwright";
import { batchService } from "./batch-service.mjs";
import { expectSame } from "./check.mjs";
import { createOperations, newContact, ORG_URL, schema } from "./contacts.mjs";
import { peers } from "./libraries.mjs";
import { sleep } from "./timing.mjs";
import { serve } from "./transport.mjs";

const PEER_CHUNK = 100;

/** At most `limit` writes in any `seconds`. A refusal gives the whole seconds until there is room. */
function slidingWindow(limit, seconds) {
  const admitted = [];
  return (count) => {
    const now = performance.now() / 1000;
    const wait = (admitted[admitted.length + count - 1 - limit] ?? -Infinity) + seconds - now;
    if (wait > 0) return Math.ceil(wait);
    admitted.push(...Array(count).fill(now));
    return 0;
  };
}

/** Starts a service afresh, and gives the number of times that each row has been saved. */
function serveThrottled({ count, limit, seconds, latency }) {
  const saves = new Uint8Array(count);
  const answer = batchService((number) => saves[number]++, slidingWindow(limit, seconds));
  serve(async (request) => {
    await sleep(latency / 2);
    const response = answer(request);
    await sleep(latency / 2);
    return response;
  });
  return saves;
}

const savedOnce = (saves) => saves.filter((times) => times === 1).length;

/** The peers have no bulk call, so they send their largest unit, a change set, until one is refused. */
async function savedByPeer({ prepare, create }, rule) {
  const saves = serveThrottled(rule);
  try {
    for (let first = 0; first < rule.count; first += PEER_CHUNK) {
      await create(Array.from({ length: PEER_CHUNK }, (_, offset) => prepare(newContact(first + offset))));
    }
  } catch (error) {
    if (!`${error?.message} ${JSON.stringify(error)}`.includes("Too many requests")) throw error;
  }
  return savedOnce(saves);
}

export async function measure({ withPeers, ...rule }) {
  const saves = serveThrottled(rule);
  const start = performance.now();
  const result = await bulk(createClient({ url: ORG_URL, schema }), createOperations(rule.count));
  const time = performance.now() - start;
  expectSame(result, { done: rule.count, failed: [], unknown: [] }, "The result of bulk");
  expectSame(savedOnce(saves), rule.count, "The rows that were saved once");

  const savedByPeers = {};
  for (const [name, peer] of Object.entries(withPeers ? peers() : {}))
    savedByPeers[name] = await savedByPeer(peer, rule);
  return { time, savedByPeers };
}
