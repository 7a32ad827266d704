import { isDate, type JsonObject } from "../../odata/objects.js";
import { formState } from "../form-state.js";
import { isNew } from "../form-type.js";
import { noteAllChanges } from "./changes.js";
import { outlineOf } from "./form-outline.js";
import { readRules, type RuleDefinition } from "./read-rules.js";
import type { AppliedRules, FormRules } from "./rule-options.js";
import { causeNow, createRuledForm, FILL, LOAD, queueRule, type Rule, type RuledForm } from "./ruled-form.js";
import { removeRule, settled, update } from "./run-rules.js";
import { watchForm } from "./watch-form.js";

/** One use of `applyRules`, with what tells whether a later one repeats it. */
interface Call {
  /** Which aspects of which parts it rules. */
  readonly outline: string;
  /** Its options as they were written. */
  text: string;
  wasOnNewRow: boolean;
  /** Made by the code that is running now, whose text does not tell all: one loop's closures look alike. */
  isFresh?: boolean;
  readonly rules: Rule[];
  readonly handle: AppliedRules;
}

interface Registry {
  readonly calls: Set<Call>;
  /** Only while there are calls. */
  watched?: [form: RuledForm, unwatch: () => void];
}

/**
 * Keeps a form as the rules describe it. Each rule runs again when a column that it has read changes. A mistake in the
 * options is thrown, and a rule's failure is shown on the form.
 */
export function applyRules<Context extends Xrm.FormContext>(options: FormRules<Context>): AppliedRules;
export function applyRules(options: FormRules): AppliedRules {
  const { formContext, ...written } = options;
  if (!formContext?.data) throw new Error("applyRules needs the formContext");
  const definitions = readRules(written, outlineOf(formContext));
  const registry = formState<Registry>(formContext, "rules", () => ({ calls: new Set() }));
  if (!registry.watched) {
    const created = createRuledForm(formContext);
    registry.watched = [created, watchForm(created)];
  }
  const [form] = registry.watched;

  const outline = definitions.map(({ kind, name, aspect }) => [kind, name, aspect]).join();
  const { text, isExact } = textOf(written);
  const wasOnNewRow = isNew(formContext.ui.getFormType());
  // OnLoad fires again after a new row's first save, when a script may well work out other constants.
  const earlier = [...registry.calls].find(
    (call) => call.outline === outline && !call.isFresh && (call.text === text || (call.wasOnNewRow && !wasOnNewRow)),
  );
  const call = earlier ?? createCall(registry, form, outline, definitions);
  Object.assign(call, { text, wasOnNewRow, isFresh: !isExact });
  void Promise.resolve().then(() => (call.isFresh = false));

  update(form, () => {
    noteAllChanges(form);
    const cause = causeNow(form, wasOnNewRow && !earlier ? FILL : LOAD);
    // A repeat takes over the earlier rules with their states, so nothing flickers and nothing is filled in again.
    call.rules.forEach((rule, index) => queueRule(form, Object.assign(rule, definitions[index]), cause));
  });
  return call.handle;
}

function createCall(registry: Registry, form: RuledForm, outline: string, definitions: RuleDefinition[]): Call {
  const rules = definitions.map((definition): Rule => {
    const id = `formwright rule ${++form.clock}`;
    const rule = { ...definition, id, platform: globalThis.Xrm, inputs: new Set<string>() };
    form.rules.add(rule);
    return rule;
  });
  const handle: AppliedRules = {
    settled: () => settled(form),
    refresh() {
      if (registry.calls.has(call)) {
        update(form, () => {
          noteAllChanges(form);
          for (const rule of rules) queueRule(form, rule, causeNow(form, LOAD));
        });
      }
      return settled(form);
    },
    dispose() {
      if (!registry.calls.delete(call)) return;
      update(form, () => rules.forEach((rule) => removeRule(form, rule)));
      if (registry.calls.size) return;
      registry.watched![1]();
      registry.watched = undefined;
    },
  };
  const call: Call = { outline, text: "", wasOnNewRow: false, rules, handle };
  registry.calls.add(call);
  return call;
}

/** Functions stand as their source. A date that is worked out in OnLoad differs each time, so its value is left out. */
function textOf(options: object): { text: string; isExact: boolean } {
  let isExact = true;
  const text = JSON.stringify(options, function (this: JsonObject, key, value: unknown) {
    const isFunction = typeof value === "function";
    if (!isFunction && !isDate(this[key])) return value;
    isExact = false;
    return isFunction && String(value);
  });
  return { text, isExact };
}
