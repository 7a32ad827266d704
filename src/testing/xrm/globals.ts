import type { FormBackend } from "./backend.js";

export interface GlobalsOwner {
  readonly xrm: Xrm.XrmStatic;
  readonly backend: FormBackend | undefined;
}

interface Installation {
  owner: GlobalsOwner;
  fetch: typeof fetch;
}

const scope = globalThis as { Xrm?: Xrm.XrmStatic; fetch: typeof fetch };

/** Oldest first. Verbs of several forms may overlap, and end in any order. */
const installations: Installation[] = [];
let original: typeof scope;

/** Sets `Xrm`, and sends requests for the organisation to it. Others go to the `fetch` that was there. */
export function installGlobals(owner: GlobalsOwner): () => void {
  const top = installations.at(-1);
  if (top) top.fetch = scope.fetch;
  else original = { Xrm: scope.Xrm, fetch: scope.fetch };

  // A spy that a test put on the installed fetch stays in place.
  const fetch = top?.owner === owner ? scope.fetch : routeTo(owner.backend, scope.fetch);
  const installation = { owner, fetch };
  installations.push(installation);
  apply(owner.xrm, fetch);

  return () => {
    const index = installations.indexOf(installation);
    if (index < 0) return;
    installations.splice(index, 1);
    if (index < installations.length) return;
    const next = installations.at(-1);
    if (!next) apply(original.Xrm, original.fetch);
    else if (next.owner !== owner || next.fetch !== fetch) apply(next.owner.xrm, next.fetch);
  };
}

function apply(xrm: Xrm.XrmStatic | undefined, fetch: typeof globalThis.fetch): void {
  if (xrm) scope.Xrm = xrm;
  else delete scope.Xrm;
  scope.fetch = fetch;
}

function routeTo(backend: FormBackend | undefined, other: typeof fetch): typeof fetch {
  if (!backend) return other;
  const { origin } = new URL(backend.url);
  return (input, init) => {
    const url = typeof input === "object" && "url" in input ? input.url : String(input);
    if (/^\/(?!\/)/.test(url)) return backend.fetch(origin + url, init);
    return url.startsWith(`${origin}/`) ? backend.fetch(input, init) : other(input, init);
  };
}
