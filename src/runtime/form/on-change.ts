import { messageOf } from "../odata/message-of.js";
import { attributeOf, labelOf } from "./columns.js";
import { newestWins } from "./newest-wins.js";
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
  /** Made by the code that is running now. */
  isNew: boolean;
  dispose(): void;
}

const registrations = new WeakMap<Xrm.Attributes.Attribute, Set<Registered>>();
let count = 0;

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
  const notificationId = `formwright change ${first.getName()} ${count++}`;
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

  const siblings = registrations.get(first) ?? new Set();
  const own: Registered = {
    handler,
    signature: [columns, handler.name, handler].join(),
    isNew: true,
    dispose() {
      if (!siblings.delete(own)) return;
      removals.forEach((remove) => remove());
      runs.cancel();
      clear();
    },
  };
  // Closures that one loop makes have the same text and are different handlers, so new ones do not replace each other.
  for (const other of siblings) {
    if (other.signature === own.signature && (!other.isNew || other.handler === handler)) other.dispose();
  }
  void Promise.resolve().then(() => (own.isNew = false));
  registrations.set(first, siblings.add(own));
  return { settled: runs.settled, dispose: own.dispose };
}
