import type { DOMWindow } from "jsdom";
import type { FormState } from "../../testing/xrm/door.js";

const IDENTIFIER = /^[a-z_$][\w$]*$/i;

/**
 * Where a form looks its handlers up: the window, and then what scripts declare with `const`, `let` or `class`. Whether
 * the platform finds those is not documented, so they run, with a warning.
 */
export function scriptGlobals(window: DOMWindow, form: FormState): object {
  const declared = (name: string | symbol): unknown => {
    if (typeof name !== "string" || !IDENTIFIER.test(name)) return undefined;
    try {
      const value: unknown = window.eval(name);
      form.warn(`${name} is not a property of the window, so the platform may not find it. Declare it with var.`);
      return value;
    } catch {
      return undefined;
    }
  };
  return new Proxy(window, { get: (_, name) => (name in window ? Reflect.get(window, name) : declared(name)) });
}
