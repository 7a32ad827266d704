type Listener = ((event: object) => unknown) | { handleEvent(event: object): unknown };

/**
 * The events of a request. The host's own `EventTarget` would throw a listener's error at the process, where it
 * ends a test run, and not at the form.
 */
export class Listeners {
  readonly #byType = new Map<string, Set<Listener>>();
  readonly #report: (error: unknown) => void;

  constructor(report: (error: unknown) => void) {
    this.#report = report;
  }

  addEventListener(type: string, listener: Listener | null): void {
    if (listener) this.#byType.set(type, (this.#byType.get(type) ?? new Set()).add(listener));
  }

  removeEventListener(type: string, listener: Listener): void {
    this.#byType.get(type)?.delete(listener);
  }

  dispatchEvent({ type }: { type: string }): boolean {
    const event = { type, target: this, currentTarget: this, srcElement: this, lengthComputable: false, loaded: 0 };
    const handler = Reflect.get(this, `on${type}`) as Listener | null | undefined;
    for (const listener of [handler, ...(this.#byType.get(type) ?? [])]) {
      try {
        if (typeof listener === "function") listener.call(this, event);
        else listener?.handleEvent(event);
      } catch (error) {
        this.#report(error);
      }
    }
    return true;
  }
}
