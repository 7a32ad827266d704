import type { VNode } from "preact";
import { messageOf } from "../../../testing/xrm/door.js";
import type { Page } from "../page-state.js";
import { Panel } from "./panel.js";
import { ScriptError } from "./script-error.js";

/** The build warns of every script in the project. More than so many would bury what concerns the open form. */
const MOST_BUILD_WARNINGS = 2;

/** The folders of a path at the start of a text, but for the last two. */
const LEADING_FOLDERS = /^(?:[^:/\\]+[/\\])+(?=(?:[^:/\\]+[/\\]){2}[^:/\\]+:\d)/;

export function ProblemsPanel({ page: { session, uncaught, exchanges, status } }: { page: Page }): VNode {
  const gaps = [...exchanges.values()].flatMap(({ gap }) => gap ?? []);
  const errors = new Map(
    [...gaps, ...(session?.form.errors ?? []), ...uncaught].map((error) => [messageOf(error), error]),
  );
  const isFolded = status.warnings.length > MOST_BUILD_WARNINGS;
  const warnings = new Set([...(isFolded ? [] : status.warnings), ...(session?.form.warnings ?? [])]);
  return (
    <Panel title="Problems" count={errors.size + warnings.size}>
      {errors.size + warnings.size === 0 && <p class="hint">No script errors.</p>}
      <ul class="problems error" aria-label="Script errors" aria-live="polite">
        {[...errors].map(([message, error]) => {
          // A frame's errors are no instances of this window's Error.
          const stack = (error as { stack?: unknown } | null)?.stack;
          return (
            <li key={message}>
              {typeof stack === "string" ? <ScriptError message={message} stack={stack} /> : message}
            </li>
          );
        })}
      </ul>
      <WarningList label="Warnings" warnings={[...warnings]} />
      {isFolded && (
        <details>
          <summary class="hint">{status.warnings.length} warnings about the whole project</summary>
          <WarningList label="Warnings about the whole project" warnings={status.warnings} />
        </details>
      )}
    </Panel>
  );
}

function WarningList({ label, warnings }: { label: string; warnings: string[] }): VNode {
  return (
    <ul class="problems warning" aria-label={label}>
      {warnings.map((warning) => (
        <li title={warning}>{warning.replace(LEADING_FOLDERS, "…/")}</li>
      ))}
    </ul>
  );
}
