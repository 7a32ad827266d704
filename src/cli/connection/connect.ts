import type { Terminal } from "../terminal.js";
import { UserError } from "../../solution/door.js";
import { environmentUrl } from "./addresses.js";
import { savedEnvironment } from "./saved-environment.js";
import { createService, type Service } from "./service.js";
import { signIn, type SignInFlags } from "./sign-in.js";

const LATEST_VERSION = "9.2";
const DISCOVERY_API = "/api/discovery/v2.0/";
const COMMERCIAL_DISCOVERY = "https://globaldisco.crm.dynamics.com";

export interface ConnectionFlags extends SignInFlags {
  url?: string;
  apiVersion?: string;
}

export interface DiscoveryFlags extends SignInFlags {
  discoveryUrl?: string;
}

/** The environment's Web API. The sign-in itself waits for the first request. */
export async function connect(flags: ConnectionFlags, terminal: Terminal): Promise<Service> {
  const named = flags.url ?? (terminal.variables.FORMWRIGHT_URL || savedEnvironment(flags.project).url);
  if (!named)
    throw new UserError(
      "The environment's URL is missing. Pass --url, or set FORMWRIGHT_URL. The config can keep it as environment.url.",
    );
  const url = environmentUrl(named, "The environment's URL");
  const root = webApiPath(flags.apiVersion ?? (terminal.variables.FORMWRIGHT_API_VERSION || LATEST_VERSION));
  const tokens = await signIn({ probe: `${url}${root}` }, flags, terminal);
  return createService(url, root, tokens, terminal);
}

function webApiPath(version: string): string {
  const [, number] = /^v?(\d+\.\d)$/.exec(version.trim()) ?? [];
  if (!number) throw new UserError(`The Web API version must be such as 9.0 or 9.1, not "${version}".`);
  return `/api/data/v${number}/`;
}

export async function connectToDiscovery(flags: DiscoveryFlags, terminal: Terminal): Promise<Service> {
  const named = flags.discoveryUrl ?? (terminal.variables.FORMWRIGHT_DISCOVERY_URL || COMMERCIAL_DISCOVERY);
  const url = environmentUrl(named, "The discovery URL");
  // The path where Microsoft's own client asks this service for its challenge.
  const tokens = await signIn({ probe: `${url}/api/aad/challenge`, usersOnly: true }, flags, terminal);
  return createService(url, DISCOVERY_API, tokens, terminal);
}
