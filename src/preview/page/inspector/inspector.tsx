import type { VNode } from "preact";
import type { Page } from "../page-state.js";
import { FAULTS, MAX_LATENCY, type Network } from "../../protocol.js";
import type { Session } from "../session.js";
import { BusinessRulesPanel } from "./business-rules-panel.js";
import { LookupsPanel } from "./lookups-panel.js";
import { Panel } from "./panel.js";
import { ProblemsPanel } from "./problems-panel.js";
import { RequestsPanel } from "./requests-panel.js";
import { UserPanel } from "./user-panel.js";

export function Inspector({ page }: { page: Page }): VNode {
  const { session, project } = page;
  return (
    <aside class="inspector" aria-label="Inspector">
      <NetworkPanel page={page} />
      {project && <UserPanel page={page} project={project} />}
      <ProblemsPanel page={page} />
      {session && session.filters.lookups.length > 0 && <LookupsPanel filters={session.filters} />}
      {session && session.form.businessRules.length > 0 && <BusinessRulesPanel form={session.form} />}
      {session && session.hiddenCommands.size > 0 && <HiddenCommandsPanel session={session} />}
      <RequestsPanel exchanges={[...page.exchanges.values()]} />
    </aside>
  );
}

function NetworkPanel({ page }: { page: Page }): VNode {
  const { latency, failNext, fault, offline } = page.status.network;
  const setLatency = (milliseconds: number): void =>
    page.changeNetwork({ latency: Math.min(Math.max(milliseconds || 0, 0), MAX_LATENCY) });
  return (
    <Panel title="Network">
      <div class="settings">
        <label for="latency">Latency (ms)</label>
        <input
          id="latency"
          class="box"
          type="number"
          min={0}
          max={MAX_LATENCY}
          step={250}
          placeholder="0"
          value={latency || ""}
          onInput={({ currentTarget }) => setLatency(currentTarget.valueAsNumber)}
        />
        <label>
          <input
            type="checkbox"
            role="switch"
            checked={failNext}
            onChange={() => page.changeNetwork({ failNext: !failNext })}
          />
          Fail the next request
        </label>
        <select
          class="box"
          aria-label="Failure"
          value={fault}
          onChange={({ currentTarget }) => page.changeNetwork({ fault: currentTarget.value as Network["fault"] })}
        >
          {Object.entries(FAULTS).map(([value, label]) => (
            <option value={value}>{label}</option>
          ))}
        </select>
        <label title="As in the mobile app: Xrm.WebApi uses the offline store, and fetch has no network">
          <input
            type="checkbox"
            role="switch"
            checked={offline}
            onChange={() => page.changeNetwork({ offline: !offline })}
          />
          Offline
        </label>
      </div>
    </Panel>
  );
}

function HiddenCommandsPanel({ session: { hiddenCommands } }: { session: Session }): VNode {
  return (
    <Panel title="Hidden commands" count={hiddenCommands.size}>
      <ul class="entries">
        {[...hiddenCommands].map(([label, reason]) => (
          <li>
            <strong>{label}</strong> <code>{reason}</code>
          </li>
        ))}
      </ul>
    </Panel>
  );
}
