import { isLostConnection, type PlainReply, type PlainRequest } from "../../dataverse/door.js";
import type { GapRecorder } from "../refusals.js";
import { Listeners } from "./listeners.js";
import type { Wire } from "./wire.js";

const STATES = { UNSENT: 0, OPENED: 1, HEADERS_RECEIVED: 2, LOADING: 3, DONE: 4 };

/** What a reply is read with, so that the result belongs to the script's own window. */
export type Realm = Pick<typeof globalThis, "JSON" | "Blob" | "DOMException"> & { DOMParser?: typeof DOMParser };

export interface RequestOwner extends GapRecorder {
  /** For what listeners throw, and for what the wire cannot simulate. */
  readonly report: (error: unknown) => void;
}

/** An `XMLHttpRequest` class over `wire`. */
export function defineXmlHttpRequest(
  wire: Wire,
  owner: RequestOwner,
  realm: Realm = globalThis,
): typeof globalThis.XMLHttpRequest {
  class XMLHttpRequest extends WiredRequest {
    constructor() {
      super(wire, owner, realm);
    }
  }
  Object.assign(XMLHttpRequest.prototype, STATES);
  return Object.assign(XMLHttpRequest, STATES) as unknown as typeof globalThis.XMLHttpRequest;
}

class WiredRequest extends Listeners {
  readyState = STATES.UNSENT;
  responseType: XMLHttpRequestResponseType = "";
  timeout = 0;
  withCredentials = false;
  // Libraries test for these by name to choose how they listen.
  onreadystatechange = null;
  onload = null;
  onloadend = null;
  onerror = null;
  onabort = null;
  ontimeout = null;
  readonly upload: Listeners;

  readonly #wire: Wire;
  readonly #owner: RequestOwner;
  readonly #realm: Realm;
  #request: PlainRequest | undefined;
  #async = true;
  /** Set from `send` until the request ends. */
  #flight: AbortController | undefined;
  #reply: PlainReply | undefined;

  constructor(wire: Wire, owner: RequestOwner, realm: Realm) {
    super(owner.report);
    this.upload = new Listeners(owner.report);
    this.#wire = wire;
    this.#owner = owner;
    this.#realm = realm;
  }

  get status(): number {
    return this.#reply?.status ?? 0;
  }

  get statusText(): string {
    return this.#reply?.statusText ?? "";
  }

  get responseURL(): string {
    return (this.#reply && this.#request?.url) ?? "";
  }

  get responseText(): string {
    const body = this.#reply?.body ?? "";
    return typeof body === "string" ? body : new TextDecoder().decode(body);
  }

  get responseXML(): Document | null {
    const { DOMParser } = this.#realm;
    const isXml = /xml/i.test(this.getResponseHeader("Content-Type") ?? "");
    return DOMParser && isXml ? new DOMParser().parseFromString(this.responseText, "application/xml") : null;
  }

  get response(): unknown {
    const type = this.responseType;
    if (type === "" || type === "text") return this.responseText;
    if (!this.#reply || this.readyState !== STATES.DONE) return null;
    if (type === "document") return this.responseXML;
    if (type === "json") return parseOrNull(this.#realm, this.responseText);
    const { body } = this.#reply;
    const bytes = typeof body === "string" ? new TextEncoder().encode(body) : body.slice();
    if (type === "arraybuffer") return bytes.buffer;
    return new this.#realm.Blob([bytes], { type: this.getResponseHeader("Content-Type") ?? "" });
  }

  getResponseHeader(name: string): string | null {
    return new Headers(this.#reply?.headers).get(name);
  }

  getAllResponseHeaders(): string {
    const headers = Object.entries(this.#reply?.headers ?? {});
    return headers.map(([name, value]) => `${name.toLowerCase()}: ${value}\r\n`).join("");
  }

  overrideMimeType(): void {}

  open(method: string, url: string | URL, ...rest: [async?: boolean]): void {
    this.#flight?.abort();
    this.#flight = this.#reply = undefined;
    // A browser puts every common method into capitals except PATCH.
    this.#request = { method: /^patch$/i.test(method) ? method : method.toUpperCase(), url: String(url), headers: {} };
    // An explicit undefined makes the request synchronous, as it does in a browser.
    this.#async = rest.length === 0 || Boolean(rest[0]);
    this.#enter(STATES.OPENED);
  }

  setRequestHeader(name: string, value: unknown): void {
    const { headers } = this.#requireOpened("setRequestHeader");
    const key = name.toLowerCase();
    headers[key] = Object.hasOwn(headers, key) ? `${headers[key]}, ${String(value)}` : String(value);
  }

  send(body?: unknown): void {
    const opened = this.#requireOpened("send");
    const request = { ...opened, body: /^(GET|HEAD)$/.test(opened.method) ? undefined : readBody(this.#owner, body) };
    if (typeof request.body === "string") request.headers["content-type"] ??= "text/plain;charset=UTF-8";
    if (this.#async) void this.#sendLater(request);
    else this.#sendNow(request);
  }

  abort(): void {
    if (this.#flight) this.#fail("abort");
    if (this.readyState !== STATES.DONE) return;
    this.readyState = STATES.UNSENT;
    this.#reply = undefined;
  }

  #sendNow(request: PlainRequest): void {
    try {
      this.#reply = this.#wire.sendNow(request);
    } catch (error) {
      this.readyState = STATES.DONE;
      if (!isLostConnection(error)) throw error;
      const message = `Failed to execute 'send' on 'XMLHttpRequest': Failed to load '${request.url}'.`;
      throw new this.#realm.DOMException(message, "NetworkError");
    }
    this.#end("load");
  }

  async #sendLater(request: PlainRequest): Promise<void> {
    const flight = (this.#flight = new AbortController());
    const timer =
      this.timeout > 0 ? setTimeout(() => this.#flight === flight && this.#fail("timeout"), this.timeout) : undefined;
    this.dispatchEvent({ type: "loadstart" });
    try {
      const reply = await this.#wire.send(request, flight.signal);
      if (this.#flight === flight) this.#receive(reply);
    } catch (error) {
      if (this.#flight !== flight) return;
      // An error event has no room for the reason, and a test must not take a gap of the kit for a lost connection.
      if (!isLostConnection(error)) this.#owner.report(error);
      this.#fail("error");
    } finally {
      clearTimeout(timer);
    }
  }

  /** A listener may abort the request, or open another, at each state. */
  #receive(reply: PlainReply): void {
    const flight = this.#flight;
    this.#reply = reply;
    this.#enter(STATES.HEADERS_RECEIVED);
    if (this.#flight === flight && reply.body.length > 0) this.#enter(STATES.LOADING);
    if (this.#flight === flight) this.#end("load");
  }

  #fail(type: "error" | "abort" | "timeout"): void {
    this.#flight?.abort();
    this.#reply = undefined;
    this.#end(type);
  }

  #end(type: string): void {
    this.#flight = undefined;
    this.#enter(STATES.DONE);
    this.dispatchEvent({ type });
    this.dispatchEvent({ type: "loadend" });
  }

  #enter(state: number): void {
    this.readyState = state;
    this.dispatchEvent({ type: "readystatechange" });
  }

  #requireOpened(call: string): PlainRequest {
    if (this.#request && this.readyState === STATES.OPENED && !this.#flight) return this.#request;
    const message = `Failed to execute '${call}' on 'XMLHttpRequest': The object's state must be OPENED.`;
    throw new this.#realm.DOMException(message, "InvalidStateError");
  }
}

function readBody(owner: RequestOwner, body: unknown): PlainRequest["body"] {
  if (body === undefined || body === null) return undefined;
  if (ArrayBuffer.isView(body)) return new Uint8Array(body.buffer, body.byteOffset, body.byteLength).slice();
  // The tag tells the kind in any window, which instanceof does not.
  const kind = Object.prototype.toString.call(body).slice("[object ".length, -1);
  if (kind === "ArrayBuffer") return new Uint8Array(body as ArrayBuffer).slice();
  return /^(Blob|File|FormData)$/.test(kind)
    ? owner.notSimulated(`a ${kind} as the body of an XMLHttpRequest`)
    : String(body);
}

function parseOrNull({ JSON }: Realm, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}
