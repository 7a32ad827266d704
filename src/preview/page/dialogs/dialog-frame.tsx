import type { ComponentChildren, VNode } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";

interface DialogFrameProps {
  title: string;
  /** The button that goes on comes first. */
  buttons?: ComponentChildren;
  children?: ComponentChildren;
  onCancel?(): void;
}

/** It covers the form only, so that the inspector stays at hand while a script waits for the answer. */
export function DialogFrame({ title, buttons, children, onCancel }: DialogFrameProps): VNode {
  const id = useId();
  const frame = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => (frame.current?.querySelector<HTMLElement>("input, button") ?? frame.current)?.focus(), []);
  return (
    <div
      ref={frame}
      class="card dialog"
      role="dialog"
      aria-labelledby={`${id}-title`}
      aria-describedby={`${id}-text`}
      tabIndex={-1}
      onKeyDown={({ key }) => key === "Escape" && onCancel?.()}
    >
      <h2 id={`${id}-title`}>{title}</h2>
      <div id={`${id}-text`}>{children}</div>
      {buttons && <footer>{buttons}</footer>}
    </div>
  );
}
