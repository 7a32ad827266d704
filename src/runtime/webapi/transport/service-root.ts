import type { ClientOptions } from "./client-options.js";

const LATEST_VERSION = "9.2";

/** The root of the Web API, with its last slash. */
export function serviceRoot({ url, apiVersion }: ClientOptions): string {
  const given = url ?? globalContext()?.getClientUrl();
  if (!given) throw new Error("Outside a form, give createClient the organisation's url");
  const organisation = given.replace(/\/*(\/api\/data\/.*)?$/, "");
  return `${organisation}/api/data/v${apiVersion ?? olderVersionAt(organisation) ?? LATEST_VERSION}/`;
}

function globalContext(): Xrm.GlobalContext | undefined {
  return (globalThis as { Xrm?: Xrm.XrmStatic }).Xrm?.Utility.getGlobalContext();
}

/** An on-premises server has no Web API above its own version, which its forms know. */
function olderVersionAt(organisation: string): string | undefined {
  try {
    const context = globalContext();
    const isOwn = context?.getClientUrl().replace(/\/$/, "") === organisation;
    return isOwn ? /^(8\.\d|9\.[01])\b/.exec(context.getVersion())?.[0] : undefined;
  } catch {
    // A test's stand-in for `Xrm` may have no version.
    return undefined;
  }
}
