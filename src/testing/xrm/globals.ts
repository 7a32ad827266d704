import { lostConnection } from "../dataverse/door.js";
import type { FormBackend } from "./backend.js";
import type { OfflineDevice } from "./offline/device.js";
import { routeXhr } from "./xhr/route-xhr.js";
import { defineXmlHttpRequest, type RequestOwner } from "./xhr/xml-http-request.js";

export interface GlobalsOwner extends RequestOwner {
  readonly xrm: Xrm.XrmStatic;
  readonly backend: FormBackend | undefined;
  readonly device?: OfflineDevice;
}

interface Senders {
  fetch: typeof fetch;
  XMLHttpRequest?: typeof XMLHttpRequest;
}

interface Installation {
  owner: GlobalsOwner;
  senders: Senders;
}

const scope = globalThis as Senders & { Xrm?: Xrm.XrmStatic };

/** Oldest first. Verbs of several forms may overlap, and end in any order. */
const installations: Installation[] = [];
let original: { xrm: Xrm.XrmStatic | undefined; senders: Senders };

/** Sets `Xrm`, and sends requests for the organisation to it. Others go to the `fetch` or `XMLHttpRequest` that was there. */
export function installGlobals(owner: GlobalsOwner): () => void {
  const present = { fetch: scope.fetch, XMLHttpRequest: scope.XMLHttpRequest };
  const top = installations.at(-1);
  if (top) top.senders = present;
  else original = { xrm: scope.Xrm, senders: present };

  // A spy that a test put on the installed fetch stays in place.
  const senders = top?.owner === owner ? present : routeSenders(owner, present);
  const installation = { owner, senders };
  installations.push(installation);
  apply(owner.xrm, senders);

  return () => {
    const index = installations.indexOf(installation);
    if (index < 0) return;
    installations.splice(index, 1);
    if (index < installations.length) return;
    const next = installations.at(-1);
    if (!next) apply(original.xrm, original.senders);
    else if (next.owner !== owner || next.senders.fetch !== senders.fetch) apply(next.owner.xrm, next.senders);
  };
}

function apply(xrm: Xrm.XrmStatic | undefined, { fetch, XMLHttpRequest }: Senders): void {
  if (xrm) scope.Xrm = xrm;
  else delete scope.Xrm;
  if (XMLHttpRequest) scope.XMLHttpRequest = XMLHttpRequest;
  else delete scope.XMLHttpRequest;
  scope.fetch = fetch;
}

function routeSenders(owner: GlobalsOwner, others: Senders): Senders {
  const { backend, device } = owner;
  if (device?.hasNetwork === false) return disconnectedSenders(owner);
  if (!backend) return others;
  return { fetch: routeFetch(backend, others.fetch), XMLHttpRequest: routeXhr(backend, others.XMLHttpRequest, owner) };
}

function disconnectedSenders(owner: RequestOwner): Senders {
  const sendNow = (): never => {
    throw lostConnection();
  };
  const send = async (): Promise<never> => sendNow();
  return { fetch: send, XMLHttpRequest: defineXmlHttpRequest({ send, sendNow }, owner) };
}

function routeFetch(backend: FormBackend, other: typeof fetch): typeof fetch {
  const { origin } = new URL(backend.url);
  return (input, init) => {
    const url = typeof input === "object" && "url" in input ? input.url : String(input);
    if (/^\/(?!\/)/.test(url)) return backend.fetch(origin + url, init);
    return url.startsWith(`${origin}/`) ? backend.fetch(input, init) : other(input, init);
  };
}
