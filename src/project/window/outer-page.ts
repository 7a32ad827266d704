import type { DOMWindow } from "jsdom";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { FormState } from "../../testing/xrm/door.js";
import { dependencyFolder } from "../package-files.js";

const SEARCHES = ["getElementById", "getElementsByClassName", "getElementsByName", "querySelector", "querySelectorAll"];
const NO_ELEMENTS = "The elements of the app's own page are not simulated, and Microsoft changes them without notice.";

/**
 * What a script finds as `parent` and `top`: the app's page. It shares the window's `Xrm`, storage and events. It
 * also has jQuery, which old scripts borrow, and a document of the platform's own, which is not simulated.
 */
export function createOuterPage(window: DOMWindow, form: FormState): DOMWindow {
  let document: Document | undefined;
  let jQuery: unknown;
  const borrowJQuery = (name: string): unknown => {
    form.discourage("undocumented", `parent.${name}`, "Xrm.WebApi, or add jQuery to the form's libraries");
    return (jQuery ??= watchSelectors(loadJQuery(window), form));
  };
  const own: Record<string | symbol, () => unknown> = Object.assign(Object.create(null), {
    $: () => borrowJQuery("$"),
    jQuery: () => borrowJQuery("jQuery"),
    document: () => (document ??= createPageDocument(window, form)),
    window: () => page,
    self: () => page,
    frames: () => page,
  });
  // The target is a stand-in, since a proxy may not differ from its target in a property that is fixed, as document is.
  const page = new Proxy({} as DOMWindow, {
    get(_, name) {
      const isFrame = typeof name === "string" && /^\d+$/.test(name);
      if (isFrame) form.warn(NO_ELEMENTS, { kind: "not-simulated" });
      return own[name] ? own[name]() : boundTo(window, name);
    },
    set: (_, name, value) => Reflect.set(window, name, value),
    has: (_, name) => name in own || name in window,
    deleteProperty: (_, name) => Reflect.deleteProperty(window, name),
  });
  return page;
}

function boundTo(window: DOMWindow, name: string | symbol): unknown {
  const value: unknown = Reflect.get(window, name);
  const isInherited = typeof value === "function" && Object.hasOwn(window.EventTarget.prototype, name);
  return isInherited ? value.bind(window) : value;
}

function createPageDocument(window: DOMWindow, form: FormState): Document {
  const document = window.document.implementation.createHTMLDocument();
  for (const name of SEARCHES) {
    const search = Reflect.get(document, name) as (query: string) => Element | NodeList | null;
    Reflect.set(document, name, (query: string) => {
      const result = search.call(document, query);
      const isEmpty = result === null || ("length" in result && result.length === 0);
      if (isEmpty) form.warn(NO_ELEMENTS, { kind: "not-simulated" });
      return result;
    });
  }
  return document;
}

type JQuery = (...values: unknown[]) => { length: number };

/** The page's jQuery searches the page. */
function watchSelectors(jQuery: JQuery, form: FormState): JQuery {
  return new Proxy(jQuery, {
    apply(search, _, values: unknown[]) {
      const result = search(...values);
      const isOfPage = typeof values[0] === "string" && values.length === 1;
      if (isOfPage && result.length === 0) form.warn(NO_ELEMENTS, { kind: "not-simulated" });
      return result;
    },
  });
}

/** Given a `module`, jQuery puts itself there and leaves the window's globals alone. */
function loadJQuery(window: DOMWindow): JQuery {
  const code = readFileSync(join(dependencyFolder("jquery"), "dist", "jquery.min.js"), "utf8");
  const module = { exports: {} };
  (window.Function as FunctionConstructor)("module", code)(module);
  return module.exports as JQuery;
}
