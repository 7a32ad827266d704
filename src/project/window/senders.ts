import type { DOMWindow } from "jsdom";
import { defineXmlHttpRequest, type Realm, type RequestOwner } from "../../testing/xrm/door.js";
import type { Gateway } from "./gateway.js";

const CLOSED = { WebSocket: 3, EventSource: 2 };
const ABNORMAL_CLOSURE = 1006;

/** Replaces each thing with which a script can send, so that all of them pass the gateway. */
export function installSenders(window: DOMWindow, gateway: Gateway, base: string, owner: RequestOwner): void {
  Object.assign(window, {
    XMLHttpRequest: defineXmlHttpRequest(gateway.wire(base), owner, window as unknown as Realm),
    // A promise of the window's own, since scripts extend and replace Promise.
    fetch: (input: string, init?: RequestInit) =>
      (window.Promise as PromiseConstructor).resolve(gateway.fetch(base, input, init)),
    WebSocket: defineLostSocket(window, "WebSocket", (url) => gateway.refuse(new URL(url, base), "A WebSocket")),
    EventSource: defineLostSocket(window, "EventSource", (url) => gateway.refuse(new URL(url, base), "An EventSource")),
  });
  window.navigator.sendBeacon = (url) => Boolean(gateway.refuse(new URL(url, base), "A beacon"));
  watchImages(window, gateway, base);
}

function defineLostSocket(window: DOMWindow, kind: keyof typeof CLOSED, refuse: (url: string) => void): unknown {
  return class extends window.EventTarget {
    static readonly CONNECTING = 0;
    static readonly OPEN = 1;
    static readonly CLOSED = CLOSED[kind];
    readyState = 0;

    constructor(readonly url: string) {
      super();
      refuse(url);
      void Promise.resolve().then(() => {
        this.readyState = CLOSED[kind];
        this.#fire(new window.Event("error"));
        if (kind === "WebSocket") this.#fire(new window.CloseEvent("close", { code: ABNORMAL_CLOSURE }));
      });
    }

    send(): void {}
    close(): void {}

    #fire(event: Event): void {
      this.addEventListener(event.type, Reflect.get(this, `on${event.type}`) as EventListener | null);
      this.dispatchEvent(event);
    }
  };
}

/** jsdom loads no image, so a script that waits for one would wait for ever. */
function watchImages(window: DOMWindow, gateway: Gateway, base: string): void {
  const asked = new WeakMap<HTMLImageElement, string>();
  const load = (image: HTMLImageElement): void => {
    const source = image.getAttribute("src");
    if (!source || asked.get(image) === source) return;
    asked.set(image, source);
    const type = isServed(gateway, source, base) ? "load" : "error";
    void Promise.resolve().then(() => image.dispatchEvent(new window.Event(type)));
  };

  const { prototype } = window.HTMLImageElement;
  const { get } = Object.getOwnPropertyDescriptor(prototype, "src")!;
  prototype.setAttribute = function (name, value) {
    window.Element.prototype.setAttribute.call(this, name, value);
    load(this);
  };
  Object.defineProperty(prototype, "src", {
    get,
    set(this: HTMLImageElement, source: string) {
      this.setAttribute("src", source);
    },
  });
  // Those that come as markup.
  new window.MutationObserver(() => Array.from(window.document?.images ?? []).forEach(load)).observe(window.document, {
    childList: true,
    subtree: true,
  });
}

function isServed(gateway: Gateway, source: string, base: string): boolean {
  try {
    return gateway.load(new URL(source, base), "An image's request").status === 200;
  } catch {
    return false;
  }
}
