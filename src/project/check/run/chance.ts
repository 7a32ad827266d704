import type { DOMWindow } from "jsdom";
import { intercept } from "./witness.js";

const PROCESSORS = 4;

/** The same numbers on every run: a multiplicative generator, with the constants of Park and Miller. */
export function seededRandom(): () => number {
  let state = 20_250_115;
  return () => (state = (state * 48_271) % 0x7fffffff) / 0x7fffffff;
}

/** Fixes what would differ in a window from run to run, or from machine to machine. */
export function fixChance(window: DOMWindow): void {
  const random = ((window.Math as Math).random = seededRandom());
  const digit = (): string => Math.floor(random() * 16).toString(16);
  Reflect.set(window.crypto, "randomUUID", () => "xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx".replace(/x/g, digit));
  // The call itself still refuses what a browser refuses.
  intercept(window.crypto, "getRandomValues", (fill) => {
    const array = fill() as ArrayBufferView;
    const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
    bytes.set(bytes.map(() => random() * 256));
    return array;
  });
  Object.defineProperty(window.navigator, "hardwareConcurrency", { value: PROCESSORS });
}
