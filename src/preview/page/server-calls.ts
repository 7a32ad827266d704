import type { Row } from "../../testing/dataverse/door.js";
import {
  type Exchange,
  type FormOpening,
  type Network,
  type Opening,
  PATHS,
  type Status,
  type TracedStack,
  type UserSettings,
} from "../protocol.js";

/** Taken before any script loads, since a script may replace it. */
export const browserFetch = fetch.bind(window);

async function ask(path: string, init?: RequestInit): Promise<Response> {
  const response = await browserFetch(path, init);
  if (!response.ok) throw new Error(await response.text());
  return response;
}

export async function readOpening(): Promise<Opening> {
  return (await ask(PATHS.project)).json();
}

/** Without a key, for a page that shows no form. */
export async function readFormOpening(query: { table: string; key?: string }): Promise<FormOpening> {
  return (await ask(`${PATHS.form}?${new URLSearchParams(query)}`)).json();
}

export async function readRows(query: { table: string; id?: string }): Promise<Row[]> {
  return (await ask(`${PATHS.rows}?${new URLSearchParams(query)}`)).json();
}

export async function resetRows(): Promise<void> {
  await ask(PATHS.rows, { method: "DELETE" });
}

export async function changeNetwork(changes: Partial<Network>): Promise<void> {
  await ask(PATHS.network, { method: "PATCH", body: JSON.stringify(changes) });
}

export async function changeUser(changes: Partial<UserSettings>): Promise<void> {
  await ask(PATHS.user, { method: "PATCH", body: JSON.stringify(changes) });
}

export async function traceStack(stack: string): Promise<TracedStack> {
  return (await ask(PATHS.stack, { method: "POST", body: stack })).json();
}

export interface ServerListener {
  onStatus(status: Status): void;
  onExchange(exchange: Exchange): void;
  onDisconnect(): void;
}

/** A browser opens only six connections to a host, so a hidden tab gives its own up, and catches up when shown. */
export function listenToServer(after: number, listener: ServerListener): void {
  let source: EventSource | undefined;
  function connect(): void {
    source?.close();
    if (document.hidden) return;
    source = new EventSource(`${PATHS.events}?after=${after}`);
    source.addEventListener("status", ({ data }) => listener.onStatus(JSON.parse(data)));
    source.addEventListener("exchange", ({ data }) => listener.onExchange(JSON.parse(data)));
    source.addEventListener("error", () => listener.onDisconnect());
  }
  document.addEventListener("visibilitychange", connect);
  connect();
}
