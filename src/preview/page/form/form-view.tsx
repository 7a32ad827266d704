import type { VNode } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { SAVE_MODES } from "../../../testing/xrm/door.js";
import { go } from "../route.js";
import type { Session } from "../session.js";
import { Commands } from "./commands.js";
import { FlowBar } from "./flow-bar.js";
import { FormSelector } from "./form-selector.js";
import { Icon } from "../shell/icon.js";
import { Notice } from "../shell/notice.js";
import { Strip } from "./strip.js";
import { Tabs } from "./tabs.js";

export function FormView({ session }: { session: Session }): VNode {
  const { form } = session;
  const { visibleParts, flow } = form;
  const tableLabel = form.tableLabel ?? form.table?.label ?? form.options.table;
  const title = form.id ? (form.primaryName ?? tableLabel) : `New ${tableLabel}`;
  useLayoutEffect(() => void (document.title = `${title} · Formwright preview`), [title]);
  useSaveShortcut(session);

  return (
    <>
      {visibleParts.commandBar && <CommandBar session={session} />}
      <Notifications session={session} />
      <div class="sheet">
        <div class="card form-header">
          {visibleParts.header && (
            <div class="heading">
              <div class="title">
                <h1>{title}</h1>
                <p>
                  {tableLabel} <FormSelector session={session} />
                  <span class="pill" role="status" aria-label="Save state">
                    {session.saving ? "Saving…" : form.dirty || !form.id ? "Unsaved" : "Saved"}
                  </span>
                </p>
              </div>
              <Strip session={session} place="header" label="Header" />
            </div>
          )}
          {visibleParts.process &&
            (flow ? (
              <FlowBar session={session} flow={flow} />
            ) : (
              <Strip session={session} place="process" label="Process" />
            ))}
        </div>
        <Tabs session={session} />
        {visibleParts.footer && <Strip session={session} place="footer" label="Footer" />}
      </div>
    </>
  );
}

function useSaveShortcut(session: Session): void {
  useLayoutEffect(() => {
    function onKeyDown(event: KeyboardEvent): void {
      if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "s") return;
      event.preventDefault();
      const focused = document.activeElement as HTMLElement | null;
      if (document.querySelector("main")?.inert) return;
      // A field takes its value when it is left.
      focused?.blur();
      focused?.focus();
      void session.save();
    }
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, [session]);
}

function CommandBar({ session }: { session: Session }): VNode {
  const { form, route } = session;
  return (
    <div class="command-bar" role="toolbar" aria-label="Commands">
      {!form.readOnly && (
        <>
          {!form.isQuickCreate && (
            <button onClick={() => session.save()}>
              <Icon name="save" /> Save
            </button>
          )}
          <button onClick={() => session.save(SAVE_MODES.saveandclose)}>
            <Icon name="save" /> Save & Close
          </button>
        </>
      )}
      <button onClick={() => go({ ...route, id: undefined, readOnly: false })}>
        <Icon name="add" /> New
      </button>
      {form.id && (
        <button onClick={() => session.refresh()}>
          <Icon name="refresh" /> Refresh
        </button>
      )}
      <Commands session={session} />
    </div>
  );
}

function Notifications({ session: { form, refusal, listed } }: { session: Session }): VNode {
  return (
    <section class="notices" aria-label="Notifications">
      {!form.backend && (
        <Notice level="INFO">
          The metadata has no table {form.options.table}, so this form has no organisation to search or save in.
        </Notice>
      )}
      {listed?.isPartial && (
        <Notice level="INFO">
          Partial form: the project has only its differences from a form of another solution. Add that one to "sources"
          to see it whole.
        </Notice>
      )}
      {form.readOnly && <Notice level="INFO">Read-only: the user may not change this row.</Notice>}
      {form.inactive && <Notice level="INFO">Read-only: this row is inactive.</Notice>}
      {refusal?.message !== undefined && <Notice level="ERROR">Not saved. {refusal.message}</Notice>}
      {[...form.appNotifications.values(), ...form.notifications.values()].map(({ level, message }) => (
        <Notice level={level}>{message}</Notice>
      ))}
    </section>
  );
}
