import type { HandlerDefinition } from "../../../solution/door.js";

export type FormPart = "control" | "attribute" | "tab" | "section" | "quick view" | "form" | "navigation item";

export type NoteFacts =
  /** `error` is what was thrown at the script. It is absent where the form carried on without. */
  | { kind: "not-simulated"; error?: Error }
  /** The form was not given what the script asked for, such as its roles, a view or a web resource's texts. */
  | { kind: "not-given"; error?: Error }
  | { kind: "deprecated" | "undocumented"; call: string; instead: string }
  /** The script got null, as on the platform. That is a fault only if it then uses it. */
  | { kind: "not-on-form"; part: FormPart; name: string; existing: string[] }
  | { kind: "passed-over"; handler: HandlerDefinition }
  /** A business rule or a process flow with a part that is not understood. */
  | { kind: "skipped"; name: string }
  /** A call that has no effect and no error, or that the platform only tolerates. */
  | { kind: "ignored" };

export type FormNote = NoteFacts & { message: string; stack: string };

/** What a tool must know of a run although no error may show it: a script can catch one, or be given null. */
export class FormRecord {
  readonly notes: FormNote[] = [];
  readonly #seen = new Set<string>();

  constructor(private readonly listener: ((note: FormNote) => void) | undefined) {}

  /** The listener hears of every call. The list keeps one note for each place, so that a loop cannot fill it. */
  add(facts: NoteFacts, message: string): void {
    // A stack is costly to take, so one that is there already will do.
    const error = ("error" in facts && facts.error) || new Error(message);
    const note = { ...facts, message, stack: error.stack ?? message };
    if (!this.#seen.has(message + note.stack)) this.notes.push(note);
    this.#seen.add(message + note.stack);
    this.listener?.(note);
  }
}
