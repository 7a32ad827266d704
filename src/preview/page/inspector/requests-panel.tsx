import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { decoded, indentedJson } from "../exchange-text.js";
import type { Exchange } from "../../protocol.js";
import { Panel } from "./panel.js";

const SERVICE_ROOT = /^\/api\/data\/v[\d.]+\//;

export function RequestsPanel({ exchanges }: { exchanges: Exchange[] }): VNode {
  const [showsSearches, setShowsSearches] = useState(false);
  const listed = exchanges.filter((exchange) => showsSearches || !isOwnSearch(exchange));
  return (
    <Panel title="Requests" count={listed.length}>
      {listed.length === 0 && <p class="hint">None yet.</p>}
      <ul class="requests">
        {listed.toReversed().map((exchange) => (
          <Request key={exchange.id} exchange={exchange} />
        ))}
      </ul>
      <label class="option">
        <input type="checkbox" checked={showsSearches} onChange={() => setShowsSearches(!showsSearches)} />
        Show the form's own searches
      </label>
    </Panel>
  );
}

/** The form sends a long search as a batch. */
function isOwnSearch({ sender, method, path }: Exchange): boolean {
  return sender === "form" && (method === "GET" || path.endsWith("/$batch"));
}

function toneOf({ status }: Exchange): string {
  if (status === undefined) return "warning";
  if (status === "aborted") return "";
  return status === "lost" || status >= 400 ? "error" : "success";
}

function Request({ exchange }: { exchange: Exchange }): VNode {
  const { method, path, status, body, reply, milliseconds, sender } = exchange;
  const [isOpen, setIsOpen] = useState(false);
  return (
    <li>
      <details onToggle={({ currentTarget }) => setIsOpen(currentTarget.open)}>
        <summary>
          <span class={`pill ${toneOf(exchange)}`}>{status ?? "waiting"}</span> <strong>{method}</strong>{" "}
          <code>{decoded(path.replace(SERVICE_ROOT, ""))}</code>{" "}
          <small>{sender === "form" ? "form" : milliseconds !== undefined && `${milliseconds} ms`}</small>
        </summary>
        {isOpen && (
          <>
            <pre>
              {path
                .split(/(?=[?&])/)
                .map(decoded)
                .join("\n")}
            </pre>
            <Body label="Request body" text={body} />
            <Body label="Reply" text={reply} />
          </>
        )}
      </details>
    </li>
  );
}

function Body({ label, text }: { label: string; text: string | undefined }): VNode | null {
  if (!text) return null;
  return (
    <figure aria-label={label}>
      <figcaption>{label}</figcaption>
      <pre>{indentedJson(text)}</pre>
    </figure>
  );
}
