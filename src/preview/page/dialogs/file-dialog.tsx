import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { PickedFile } from "../../../testing/xrm/door.js";
import type { OpenDialog } from "../dialog-stack.js";
import type { Session } from "../session.js";
import { DialogFrame } from "./dialog-frame.js";

async function readFile(file: File): Promise<PickedFile> {
  return { name: file.name, content: new Uint8Array(await file.arrayBuffer()), mimeType: file.type || undefined };
}

/** A browser opens its file chooser only just after a click. Later, the user opens it from this dialog. */
export function FileDialog({ session, dialog: { options, close } }: { session: Session; dialog: OpenDialog }): VNode {
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    input.current?.addEventListener("cancel", () => close());
    if (navigator.userActivation.isActive) input.current?.click();
  }, []);

  return (
    <DialogFrame title="Choose a file" buttons={<button onClick={() => close()}>Cancel</button>} onCancel={close}>
      <input
        ref={input}
        type="file"
        aria-label="File"
        accept={typeof options.accept === "string" ? `${options.accept}/*` : undefined}
        multiple={options.allowMultipleFiles === true}
        onChange={({ currentTarget }) =>
          Promise.all([...(currentTarget.files ?? [])].map(readFile)).then(close, session.form.report)
        }
      />
    </DialogFrame>
  );
}
