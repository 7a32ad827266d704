import type { ServerResponse } from "node:http";
import { type Exchange, MAX_EXCHANGES, type Status } from "../protocol.js";

const RECONNECT_MILLISECONDS = 500;

/** Tells every open page of builds and requests, as server-sent events. */
export class EventStream {
  lastExchange = 0;
  readonly #pages = new Set<ServerResponse>();
  readonly #exchanges = new Map<number, Exchange>();

  /** A page gets what it has missed: the status, and the requests after the given one. */
  add(page: ServerResponse, status: Status, after: number): void {
    page.writeHead(200, { "Content-Type": "text/event-stream" }).write(`retry: ${RECONNECT_MILLISECONDS}\n\n`);
    page.write(event("status", status));
    for (const exchange of this.#exchanges.values()) if (exchange.id > after) page.write(event("exchange", exchange));
    this.#pages.add(page);
    page.on("close", () => this.#pages.delete(page));
  }

  tellStatus(status: Status): void {
    this.#tell(event("status", status));
  }

  /** Tells of a request. The function that it gives tells of its end. */
  tellRequest(request: Omit<Exchange, "id">): (outcome: Partial<Exchange>) => void {
    const exchange = { ...request, id: ++this.lastExchange };
    const start = performance.now();
    this.#exchanges.set(exchange.id, exchange);
    this.#exchanges.delete(exchange.id - MAX_EXCHANGES);
    this.#tell(event("exchange", exchange));
    return (outcome) => {
      Object.assign(exchange, outcome, { milliseconds: Math.round(performance.now() - start) });
      this.#tell(event("exchange", exchange));
    };
  }

  #tell(text: string): void {
    for (const page of this.#pages) page.write(text);
  }
}

function event(name: string, data: unknown): string {
  return `event: ${name}\ndata: ${JSON.stringify(data)}\n\n`;
}
