import type { DOMWindow } from "jsdom";

/** Browsers have these and jsdom has not. Node's own do the same job. */
const LENT = ["Headers", "Request", "Response", "TextEncoder", "TextDecoder", "structuredClone", "ReadableStream"];
/** Node's `Request` and `Response` take only Node's own of these. */
const REPLACED = ["AbortController", "AbortSignal"];
/** The kit makes values of these classes outside the window. */
const SHARED = ["Object", "Array", "Function", "Date", "Promise", "Error", "TypeError", "ArrayBuffer", "Uint8Array"];
/** They move or focus a window that nobody sees. */
const IDLE = "blur close focus moveBy moveTo print resizeBy resizeTo scroll scrollBy scrollTo".split(" ");

type Class = new (...values: unknown[]) => object;

/** Makes a window's built-ins fit a browser's, and the values and the clock of the process around it. */
export function adjustBuiltIns(window: DOMWindow, now: () => number): void {
  for (const name of LENT) window[name] ??= Reflect.get(globalThis, name);
  for (const name of REPLACED) window[name] = Reflect.get(globalThis, name);
  for (const name of IDLE) window[name] = () => {};
  window.Element.prototype.scrollIntoView = () => {};
  addBrowserServices(window);
  for (const name of SHARED) acceptInstancesOf(window[name], Reflect.get(globalThis, name));
  followClock(window, now);
  Object.defineProperty(window.HTMLElement.prototype, "innerText", {
    ...Object.getOwnPropertyDescriptor(window.Node.prototype, "textContent"),
  });
}

/** What scripts use to copy text, offer a download or ask about the screen. Nothing leaves the window. */
function addBrowserServices(window: DOMWindow): void {
  let copied = "";
  let files = 0;
  const clipboard = { writeText: async (text: unknown) => void (copied = String(text)), readText: async () => copied };
  Object.assign(window.navigator, { clipboard });
  Object.assign(window.URL, { createObjectURL: () => `blob:${window.origin}/${++files}`, revokeObjectURL() {} });
  window.matchMedia = (media) => Object.assign(new window.EventTarget(), { media, matches: false }) as MediaQueryList;
}

/** So that `getValue() instanceof Date` holds. A script's own subclasses inherit the test, and must not change. */
function acceptInstancesOf(own: Class, outer: Class): void {
  const isInstance = Function.prototype[Symbol.hasInstance];
  Object.defineProperty(own, Symbol.hasInstance, {
    configurable: true,
    value(this: Class, value: unknown) {
      return isInstance.call(this, value) || (this.prototype === own.prototype && isInstance.call(outer, value));
    },
  });
}

function followClock(window: DOMWindow, now: () => number): void {
  const OwnDate = window.Date as DateConstructor;
  const opened = now();
  OwnDate.now = now;
  window.Date = OwnDate.prototype.constructor = new Proxy(OwnDate, {
    construct: (target, values, subclass) => Reflect.construct(target, values.length > 0 ? values : [now()], subclass),
    apply: () => new OwnDate(now()).toString(),
  });
  window.performance.now = () => now() - opened;
  window.performance.toJSON = () => ({ timeOrigin: opened });
  Object.defineProperty(window.performance, "timeOrigin", { configurable: true, value: opened });
  formatByClock((window.Intl as typeof Intl).DateTimeFormat.prototype, now);
}

/** Given no date, these read the machine's clock and not `Date`. */
function formatByClock(prototype: Intl.DateTimeFormat, now: () => number): void {
  const { formatToParts } = prototype;
  const boundFormat = Object.getOwnPropertyDescriptor(prototype, "format")!.get!;
  prototype.formatToParts = function (date = now()) {
    return formatToParts.call(this, date);
  };
  Object.defineProperty(prototype, "format", {
    get(this: Intl.DateTimeFormat) {
      const format = boundFormat.call(this) as Intl.DateTimeFormat["format"];
      return (date: Date | number = now()) => format(date);
    },
  });
}
