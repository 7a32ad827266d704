import type { PlainReply, PlainRequest } from "../../testing/dataverse/door.js";
import { type FormState, lostConnection, sendByFetch, type Wire } from "../../testing/xrm/door.js";
import { servedContent } from "../files/encoding.js";
import { resourceNameIn, type WebResources } from "./web-resources.js";

const CONTENT_TYPES: Record<string, string> = {
  js: "text/javascript",
  html: "text/html",
  css: "text/css",
  xml: "text/xml",
  xsl: "text/xml",
  resx: "text/xml",
  svg: "image/svg+xml",
};

/** Every window has `GetGlobalContext` from the start, so the script that defines it has nothing left to do. */
const GLOBAL_CONTEXT_SCRIPT = /\/ClientGlobalContext\.js\.aspx$/i;
const DATA_URL = /^data:([^,]*?)(;base64)?,(.*)$/s;

/** The one way out of a form's windows. It leads to the organisation and its web resources, and nowhere else. */
export class Gateway {
  constructor(
    private readonly form: FormState,
    private readonly resources: WebResources,
    private readonly origin: string,
  ) {}

  /** For the `XMLHttpRequest` of a window whose address is `base`. */
  wire(base: string): Wire {
    return {
      send: (request, signal) => sendByFetch((input, init) => this.fetch(base, input, init), request, signal),
      sendNow: (request) => this.#sendNow({ ...request, url: new URL(request.url, base).href }),
    };
  }

  async fetch(base: string, input: string | URL | Request, init?: RequestInit): Promise<Response> {
    const isRequest = typeof input === "object" && "url" in input;
    const url = new URL(isRequest ? input.url : String(input), base);
    if (this.#isWebApi(url)) return this.form.requireBackend("fetch").fetch(isRequest ? input : url.href, init);
    const { body, ...head } = this.load(url, "A request");
    return new Response(typeof body === "string" ? body : body.slice(), head);
  }

  /** Answers what is not for the Web API, or throws as for a lost connection. `what` names the sender. */
  load(url: URL, what: string): PlainReply {
    const [, mediaType, isBase64, data] = DATA_URL.exec(url.href) ?? [];
    if (data !== undefined)
      return found(mediaType!, Buffer.from(decodeURIComponent(data), isBase64 ? "base64" : "utf8"));
    if (url.origin !== this.origin) throw this.refuse(url, what);
    if (GLOBAL_CONTEXT_SCRIPT.test(url.pathname)) return found(CONTENT_TYPES.js!, "");

    const name = resourceNameIn(url);
    const resource = name && this.resources.find(name);
    if (resource) return found(CONTENT_TYPES[resource.type] ?? "application/octet-stream", servedContent(resource));
    if (name) this.form.warn(`The web resource ${name} is not in this project.`, { kind: "not-given" });
    else this.form.warn(`${what} to ${url.pathname} is not simulated: only the Web API is.`, { kind: "not-simulated" });
    return { status: 404, statusText: "Not Found", headers: {}, body: "" };
  }

  /** Lists an attempt to leave. The query is left out, since it often holds a key. */
  refuse(url: URL, what: string): TypeError {
    const message = `${what} to ${url.protocol}//${url.host}${url.pathname} failed as a lost connection`;
    const error = lostConnection();
    this.form.warn(`${message}: a form's window reaches only the organisation.`, { kind: "not-simulated", error });
    return error;
  }

  #sendNow(request: PlainRequest): PlainReply {
    const url = new URL(request.url);
    const facts = { kind: "deprecated", call: "synchronous XMLHttpRequest", instead: "Xrm.WebApi" } as const;
    this.form.record.add(facts, "A synchronous request freezes the form until its reply comes. Use Xrm.WebApi.");
    if (!this.#isWebApi(url)) return this.load(url, "A request");
    return this.form.backend?.sendNow?.(request) ?? this.form.notSimulated("a synchronous request");
  }

  #isWebApi({ origin, pathname }: URL): boolean {
    return origin === this.origin && /\/api\/data\//i.test(pathname);
  }
}

function found(contentType: string, body: PlainReply["body"]): PlainReply {
  return { status: 200, statusText: "OK", headers: { "Content-Type": contentType }, body };
}
