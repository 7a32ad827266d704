/** `npm run faults` sets these, for a longer run or another seed. */
const { scale = 1, seed = 20261221 } = globalThis.FORMWRIGHT_FAULTS ?? {};

export const SEED = seed;
export const scaled = (count) => Math.ceil(count * scale);
export const TIME_LIMIT = 120_000 * Math.max(scale, 1);

/** A seeded source of numbers from 0 up to 1. */
export function randomSource(start) {
  let state = start;
  const next = () => {
    state = (state + 0x9e3779b9) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    return (Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97) >>> 0) / 2 ** 32;
  };
  return Object.assign(next, { pick: (items) => items[Math.floor(next() * items.length)] });
}
