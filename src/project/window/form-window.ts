import type * as Jsdom from "jsdom";
import { createRequire } from "node:module";
import { Script } from "node:vm";
import type { ControlState, FormState } from "../../testing/xrm/door.js";
import { adjustBuiltIns } from "./built-ins.js";
import { installDialogs } from "./dialogs.js";
import { Gateway } from "./gateway.js";
import { createOuterPage } from "./outer-page.js";
import { installSenders } from "./senders.js";
import { Timers } from "./timers.js";
import { webResourceText } from "../files/encoding.js";
import { resourceNameIn, type ServedResource, type WebResources } from "./web-resources.js";

const EMPTY_PAGE = "<!doctype html><html><head></head><body></body></html>";
/** Scripts tell browsers apart by it. */
const USER_AGENT =
  "Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/130.0.0.0 Safari/537.36";

const NAVIGATION = "The script reloads a page or leaves it. Here the page stays as it is.";

/** What a tool that watches the scripts can change. */
export interface WindowHooks {
  /** Gives the code to run for a script, with its lines where they were. */
  rewrite?(resource: ServedResource): string;
  /** Called for each window before any script runs in it. */
  prepare?(window: Jsdom.DOMWindow): void;
  now?(): number;
  /** By default a script's logs go to the process's console. */
  silent?: boolean;
}

/** The window of a web resource's or an iframe's control. */
interface Frame {
  url: string;
  window: Jsdom.DOMWindow;
  loaded: Promise<Jsdom.DOMWindow>;
}

/** It takes half a second to load, which only a form with a window should pay. Every test runner can `require` it. */
function jsdom(): typeof Jsdom {
  return createRequire(import.meta.url)("jsdom") as typeof Jsdom;
}

/** jsdom closes as many frames as `length` says, which a script may have taken for a global of its own. */
function closerOf(window: Jsdom.DOMWindow): () => void {
  const close = window.close.bind(window);
  return () => {
    let frames = 0;
    while (window[frames]) frames++;
    Reflect.defineProperty(window, "length", { value: frames });
    close();
  };
}

/** The window that a form's scripts run in, with the frames that they open. */
export class FormWindow {
  readonly window: Jsdom.DOMWindow;
  readonly #dom: Jsdom.JSDOM;
  readonly #url: string;
  readonly #gateway: Gateway;
  readonly #timers: Timers;
  readonly #page: Jsdom.DOMWindow;
  readonly #equipped = new WeakSet<Jsdom.DOMWindow>();
  readonly #closers: (() => void)[] = [];
  readonly #loaded = new Set<ServedResource>();
  readonly #frames = new Map<ControlState, Frame>();

  constructor(
    private readonly form: FormState,
    private readonly resources: WebResources,
    private readonly hooks: WindowHooks = {},
  ) {
    this.#url = form.requireBackend("a window").url;
    this.#gateway = new Gateway(form, resources, new URL(this.#url).origin);
    this.#timers = new Timers(form.report);
    const query = new URLSearchParams({
      ...Object.fromEntries(new URL(form.xrm.Utility.getGlobalContext().getCurrentAppUrl()).searchParams),
      pagetype: "entityrecord",
      etn: form.options.table,
      ...(form.id && { id: form.id }),
    });
    this.#dom = this.#open(EMPTY_PAGE, `${this.#url}/main.aspx?${query}`);
    this.window = this.#dom.window;
    this.#page = createOuterPage(this.window, form);
    this.#placeInPage(this.window);
  }

  /** Runs each script that has not run yet, after its dependencies. What one throws is reported, and the rest still run. */
  load(libraries: Iterable<string>): void {
    for (const resource of this.resources.withDependencies(libraries).found) {
      if (resource.type !== "js" || this.#loaded.has(resource)) continue;
      this.#loaded.add(resource);
      try {
        const script = new Script(this.#codeOf(resource), { filename: `${this.#url}/WebResources/${resource.name}` });
        script.runInContext(this.#dom.getInternalVMContext(), { displayErrors: false });
      } catch (error) {
        this.form.report(error);
      }
    }
  }

  openFrame(url: string, control: ControlState): Frame {
    if (this.#frames.get(control)?.url !== url) this.#frames.set(control, this.#loadFrame(url));
    return this.#frames.get(control)!;
  }

  stopTimers(): void {
    this.#timers.stop();
  }

  /** Frees the windows. Nothing in them can be used afterwards. */
  close(): void {
    this.stopTimers();
    for (const close of this.#closers.splice(0)) close();
  }

  #loadFrame(source: string): Frame {
    const url = new URL(source || "about:blank", this.window.location.href);
    const { window } = this.#open(this.#readPage(url), url.protocol.startsWith("http") ? url.href : this.#url);
    return {
      url: source,
      window,
      loaded: new Promise((resolve) => window.addEventListener("load", () => resolve(window))),
    };
  }

  /** A page that cannot be had leaves its frame empty. The gateway has listed why. */
  #readPage(url: URL): string | Buffer {
    try {
      return url.href === "about:blank" ? EMPTY_PAGE : Buffer.from(this.#gateway.load(url, "A frame's request").body);
    } catch {
      return EMPTY_PAGE;
    }
  }

  #open(html: string | Buffer, url: string): Jsdom.JSDOM {
    return new (jsdom().JSDOM)(html, {
      url,
      runScripts: "dangerously",
      resources: this.#createLoader(),
      virtualConsole: this.#createConsole(),
      beforeParse: (window) => {
        this.#closers.push(closerOf(window));
        this.#equip(window, url);
        if (this.#page) this.#placeInPage(window);
      },
    });
  }

  #equip(window: Jsdom.DOMWindow, url: string): void {
    const { form, hooks } = this;
    if (this.#equipped.has(window)) return;
    this.#equipped.add(window);
    adjustBuiltIns(window, hooks.now ?? (() => Date.now()));
    this.#timers.install(window);
    installSenders(window, this.#gateway, url, form);
    installDialogs(window, form, () => this.#open(EMPTY_PAGE, url).window);
    Object.assign(window, { Xrm: form.xrm, GetGlobalContext: () => form.xrm.Utility.getGlobalContext() });
    this.#equipInnerFrames(window, url);
    hooks.prepare?.(window);
  }

  /** jsdom has no option for these two, and `top` cannot be redefined. */
  #placeInPage(window: Jsdom.DOMWindow): void {
    Object.assign(window, { _parent: this.#page, _top: this.#page });
  }

  /**
   * A frame that a script adds would have jsdom's own senders, which reach the network. jsdom has no event for a new
   * window, but lists each before any script can have it.
   */
  #equipInnerFrames(window: Jsdom.DOMWindow, url: string): void {
    const { windowsInSameOrigin } = window._currentOriginData as { windowsInSameOrigin: Jsdom.DOMWindow[] };
    windowsInSameOrigin.push = (inner) => {
      this.#equip(inner, url);
      return Array.prototype.push.call(windowsInSameOrigin, inner);
    };
  }

  #codeOf(resource: ServedResource): string {
    return this.hooks.rewrite?.(resource) ?? webResourceText(resource);
  }

  /** For the scripts, frames and style sheets that a page loads. */
  #createLoader(): Jsdom.ResourceLoader {
    const loader = new (jsdom().ResourceLoader)({ userAgent: USER_AGENT });
    const load = async (address: string, element: string): Promise<Buffer> => {
      const url = new URL(address);
      const { status, body } = this.#gateway.load(url, `The request of a <${element}>`);
      if (status !== 200) throw new Error(`${url.pathname} was not found.`);
      const resource = this.resources.find(resourceNameIn(url) ?? "");
      return Buffer.from(resource?.type === "js" ? this.#codeOf(resource) : body);
    };
    loader.fetch = (url, { element }) => Object.assign(load(url, element?.localName ?? "page"), { abort() {} });
    return loader;
  }

  #createConsole(): Jsdom.VirtualConsole {
    const logs = new (jsdom().VirtualConsole)();
    if (!this.hooks.silent) logs.sendTo(globalThis.console, { omitJSDOMErrors: true });
    return logs.on("jsdomError", ({ type, detail, message }: Error & { type?: string; detail?: unknown }) => {
      if (type === "unhandled exception") this.form.report(detail);
      if (type !== "not implemented") return;
      if (message.includes("navigation")) this.form.warn(NAVIGATION);
      else this.form.warn(message.replace("Not implemented", "not simulated"), { kind: "not-simulated" });
    });
  }
}
