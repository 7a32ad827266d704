import { setImmediate as nextTurn } from "node:timers/promises";
import { type Context, createContext, runInContext } from "node:vm";
import { webResourceText } from "../files/encoding.js";

const TIMEOUT_MILLISECONDS = 5000;

/** What a script may touch while it loads. Each answers anything with itself, and does nothing. */
const SURROUNDINGS = `Xrm GetGlobalContext $ jQuery document navigator location parent top console alert fetch
  XMLHttpRequest localStorage sessionStorage setTimeout setInterval addEventListener`.split(/\s+/);

const PRELUDE = `{
  const special = new Map([[Symbol.toPrimitive, () => ""], [Symbol.iterator, function* () {}], ["then", undefined]]);
  const anything = new Proxy(function () {}, {
    get: (_, key) => (special.has(key) ? special.get(key) : anything),
    apply: () => anything,
    construct: () => anything,
  });
  for (const name of ${JSON.stringify(SURROUNDINGS)}) globalThis[name] = anything;
  globalThis.window = globalThis.self = globalThis;
}`;

export interface Script {
  name: string;
  content: Uint8Array;
}

export interface Trial {
  defines: boolean;
  /** Why the script stopped before its end. */
  failure?: string;
}

function evaluate(code: () => string, context: Context): { value?: unknown; failure?: string } {
  try {
    return { value: runInContext(code(), context, { timeout: TIMEOUT_MILLISECONDS }) };
  } catch (error) {
    return { failure: String(error) };
  }
}

function ignore(): void {}

/**
 * Whether `script` defines a function when it loads after `earlier`. Only running it can tell, since old scripts build
 * their namespaces in every way. It runs with no page, no timers and no network, and the function is not called.
 */
export async function tryScript(functionName: string, script: Script, earlier: Script[]): Promise<Trial> {
  const context = createContext({}, { microtaskMode: "afterEvaluate" });
  const find = (): unknown => evaluate(() => functionName, context).value;
  // A script's own rejected promise would end this process.
  process.on("unhandledRejection", ignore);
  runInContext(PRELUDE, context);
  for (const other of earlier) evaluate(() => webResourceText(other), context);
  const before = find();
  const { failure } = evaluate(() => webResourceText(script), context);
  const after = find();
  await nextTurn();
  process.off("unhandledRejection", ignore);
  return { defines: typeof after === "function" && after !== before, failure };
}
