import type { ControlState } from "../../testing/xrm/door.js";

interface Frame {
  /** Set while its page is loaded. */
  shown?: { url: string; window: Window };
  waiting: ((window: Window) => void)[];
}

/** The windows of the form's frames. As on the platform, a frame has one only once its tab has been opened. */
export class Frames {
  readonly #frames = new Map<ControlState, Frame>();

  windowOf(control: ControlState, url: string): Promise<Window> {
    const { shown, waiting } = this.#frameOf(control);
    return shown?.url === url ? Promise.resolve(shown.window) : new Promise((resolve) => waiting.push(resolve));
  }

  loaded(control: ControlState, url: string, window: Window): void {
    const frame = this.#frameOf(control);
    frame.shown = { url, window };
    for (const resolve of frame.waiting.splice(0)) resolve(window);
  }

  removed(control: ControlState): void {
    this.#frameOf(control).shown = undefined;
  }

  #frameOf(control: ControlState): Frame {
    const frame = this.#frames.get(control) ?? { waiting: [] };
    this.#frames.set(control, frame);
    return frame;
  }
}
