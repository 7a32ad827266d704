import type { DOMWindow } from "jsdom";
import type { FormState } from "../../testing/xrm/door.js";

/** The browser's own dialogs and pop-ups are listed, and answered, with the form's. */
export function installDialogs(window: DOMWindow, form: FormState, openBlank: () => DOMWindow): void {
  Object.assign(window, {
    alert: (text: unknown = "") => void form.showDialog("alert", String(text), {}),
    confirm(text: unknown = "") {
      const dialog = { type: "confirm", text: String(text), options: {} } as const;
      form.dialogs.push(dialog);
      return form.host.askNow?.(dialog) === true;
    },
    // Nobody is there to type, so what it offers is taken.
    prompt(text: unknown = "", offered: unknown = "") {
      void form.showDialog("alert", String(text), { prompt: true });
      return String(offered);
    },
    open(url: unknown = "") {
      void form.showDialog("openUrl", String(url), {});
      return openBlank();
    },
  });
}
