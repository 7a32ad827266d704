import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { OpenDialog } from "../dialog-stack.js";
import type { Session } from "../session.js";
import { DialogFrame } from "./dialog-frame.js";
import { FileDialog } from "./file-dialog.js";
import { LookupDialog } from "./lookup-dialog.js";
import { NavigationDialog } from "./navigation-dialog.js";

export function isBlocked({ dialogs, form }: Session): boolean {
  return dialogs.open.length > 0 || form.progress !== null;
}

export function Dialogs({ session }: { session: Session }): VNode | null {
  const blocked = isBlocked(session);
  const opener = useRef<Element>(null);
  if (blocked) opener.current ??= document.activeElement;
  useLayoutEffect(() => {
    if (blocked) return;
    if (document.activeElement === document.body) (opener.current as HTMLElement | null)?.focus();
    opener.current = null;
  }, [blocked]);
  if (!blocked) return null;

  const dialog = session.dialogs.open.at(-1);
  return (
    <div class="backdrop">
      {dialog ? (
        <Dialog key={dialog.key} session={session} dialog={dialog} />
      ) : (
        <DialogFrame title="In progress">
          <p role="status">{session.form.progress}</p>
          <progress aria-label="In progress" />
        </DialogFrame>
      )}
    </div>
  );
}

function Dialog({ session, dialog }: { session: Session; dialog: OpenDialog }): VNode {
  const { type } = dialog;
  if (type === "alert" || type === "confirm" || type === "error") return <MessageDialog dialog={dialog} />;
  if (type === "pickFile") return <FileDialog session={session} dialog={dialog} />;
  if (type === "lookupObjects") return <LookupDialog session={session} dialog={dialog} />;
  return <NavigationDialog session={session} dialog={dialog} />;
}

const TITLES: Partial<Record<OpenDialog["type"], string>> = { confirm: "Confirm", error: "Error" };

function MessageDialog({ dialog: { type, text, options, close } }: { dialog: OpenDialog }): VNode {
  const option = (name: string): string => String(options[name] ?? "");
  const buttons = (
    <>
      <button class="primary" onClick={() => close(true)}>
        {option("confirmButtonLabel") || "OK"}
      </button>
      {type === "confirm" && <button onClick={() => close()}>{option("cancelButtonLabel") || "Cancel"}</button>}
    </>
  );
  return (
    <DialogFrame title={option("title") || (TITLES[type] ?? "Message")} buttons={buttons} onCancel={close}>
      {option("subtitle") && <h3>{option("subtitle")}</h3>}
      <p>{text}</p>
      {option("details") && (
        <details>
          <summary>Details</summary>
          <pre>{option("details")}</pre>
        </details>
      )}
    </DialogFrame>
  );
}
