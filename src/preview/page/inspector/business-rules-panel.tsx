import type { VNode } from "preact";
import type { FormState } from "../../../testing/xrm/door.js";
import { Panel } from "./panel.js";

/** What each business rule holds on the form just now. Those that hold nothing are folded away. */
export function BusinessRulesPanel({ form }: { form: FormState }): VNode {
  const rules = form.businessRules.map((rule) => ({ ...rule, effects: effectsOf(form, rule.name) }));
  const idle = rules.filter(({ effects }) => effects.length === 0);
  const list = (listed: typeof rules): VNode => (
    <ul class="entries">
      {listed.map(({ name, effects, absentColumns }) => (
        <li aria-label={name}>
          <strong>{name}</strong>
          {effects.map((effect) => (
            <p class="hint">{effect}</p>
          ))}
          {absentColumns.length > 0 && <p class="hint">Does not run: the form lacks {absentColumns.join(", ")}.</p>}
        </li>
      ))}
    </ul>
  );
  return (
    <Panel title="Business rules" count={rules.length}>
      {list(rules.filter((rule) => !idle.includes(rule)))}
      {idle.length > 0 && (
        <details>
          <summary class="hint">Hiding, locking and requiring nothing now: {idle.length}</summary>
          {list(idle)}
        </details>
      )}
    </Panel>
  );
}

function effectsOf(form: FormState, rule: string): string[] {
  const controls = [...form.controls.values()];
  const affected = {
    Hides: controls.filter(({ hiddenBy }) => hiddenBy === rule),
    Locks: controls.filter(({ lockedBy }) => lockedBy === rule),
    Requires: controls.filter(({ attribute }) => attribute?.requiredBy === rule && attribute.required === "required"),
  };
  return Object.entries(affected).flatMap(([verb, found]) =>
    found.length > 0 ? `${verb} ${[...new Set(found.map(({ label }) => label))].join(", ")}.` : [],
  );
}
