import { messageOf } from "../odata/message-of.js";
import { attributeOf, labelOf } from "./columns.js";
import { formState } from "./form-state.js";
import { newestWins } from "./newest-wins.js";
import { quietly } from "./quietly.js";
import type { FormColumn } from "./typed-form.js";

export interface ChangeContext<Context = Xrm.FormContext, Name = string> {
  formContext: Context;
  /** The column that changed. */
  column: Name;
  /** Aborted by the next change. Pass it to requests, and check it after each `await`. */
  signal: AbortSignal;
}

export type ChangeHandler = (context: ChangeContext) => unknown;

export interface ChangeRegistration {
  /** Resolves when the handler is not running. It never rejects. */
  settled(): Promise<void>;
  dispose(): void;
}

interface Registered {
  readonly handler: ChangeHandler;
  /** The columns and the handler's source text. */
  readonly signature: string;
  /** It was added before the form last loaded or saved its row. */
  isOld?: boolean;
  dispose(): void;
}

/** By form. The handlers of another web resource are others, whatever their text, so each copy keeps its own. */
const registrations = /* @__PURE__ */ new WeakMap<object, Set<Registered>>();

/**
 * Runs `handler` when one of the columns changes, and shows its failure on the form. When OnLoad fires again, its
 * handlers replace those of the last time: a handler is the same if its columns and its source text are.
 */
export function onChange<Context extends Xrm.FormContext, const Name extends FormColumn<Context>>(
  formContext: Context,
  columns: Name | readonly Name[],
  handler: (context: ChangeContext<Context, Name>) => unknown,
): ChangeRegistration;
export function onChange(
  formContext: Xrm.FormContext,
  columns: string | readonly string[],
  handler: ChangeHandler,
): ChangeRegistration {
  const attributes = [...new Set([columns].flat())].map((column) => attributeOf(formContext, column));
  const [first] = attributes;
  if (!first) throw new Error("onChange needs a column");
  const form = formState(formContext, "changes", () => ({ count: 0 }));
  const notificationId = `formwright change ${first.getName()} ${form.count++}`;
  const clear = (): void => void formContext.ui.clearFormNotification(notificationId);
  let changed = first;
  const runs = newestWins(
    (signal) => handler({ formContext, column: changed.getName(), signal }),
    clear,
    (error) => formContext.ui.setFormNotification(`${labelOf(changed)}: ${messageOf(error)}`, "ERROR", notificationId),
  );
  const removals = attributes.map((attribute) => {
    const listener = (): void => {
      changed = attribute;
      void runs.run();
    };
    attribute.addOnChange(listener);
    return () => attribute.removeOnChange(listener);
  });

  const siblings = registrations.get(form) ?? watchLoads(formContext);
  const own: Registered = {
    handler,
    signature: [columns, handler.name, handler].join(),
    dispose() {
      if (!siblings.delete(own)) return;
      removals.forEach((remove) => remove());
      runs.cancel();
      clear();
    },
  };
  // A loop, or a handler that the designer lists twice, makes different closures of one text within one OnLoad.
  for (const other of siblings) {
    if (other.signature === own.signature && (other.isOld || other.handler === handler)) other.dispose();
  }
  registrations.set(form, siblings.add(own));
  return { settled: runs.settled, dispose: own.dispose };
}

/** A list for a form's handlers, which grow old between one OnLoad and the next. */
function watchLoads({ data }: Xrm.FormContext): Set<Registered> {
  const registered = new Set<Registered>();
  const age = (): void => registered.forEach((each) => (each.isOld = true));
  // The row of an editable grid has neither event, and no OnLoad to repeat.
  void quietly(() => {
    data.addOnLoad(age);
    data.entity.addOnPostSave(age);
  });
  return registered;
}
