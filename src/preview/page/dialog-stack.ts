import type { DialogHost, ShownDialog } from "../../testing/xrm/door.js";

export interface OpenDialog extends ShownDialog {
  key: number;
  /** Without an answer, it is cancelled. */
  close(answer?: unknown): void;
}

/** The dialogs that wait for the user, the newest last. */
export class DialogStack {
  open: OpenDialog[] = [];
  #opened = 0;

  constructor(private readonly onChange: () => void) {}

  readonly show: DialogHost = (dialog) =>
    new Promise((resolve) => {
      const key = ++this.#opened;
      const close = (answer?: unknown): void => {
        this.#set(this.open.filter((other) => other.key !== key));
        resolve(answer);
      };
      this.#set([...this.open, { ...dialog, key, close }]);
    });

  #set(open: OpenDialog[]): void {
    this.open = open;
    this.onChange();
  }
}
