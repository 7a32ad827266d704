import { bareId, isGuid } from "../../runtime/door.js";
import { bareToken, type Terminal } from "../terminal.js";
import { UserError } from "../../solution/door.js";
import { savedEnvironment } from "./saved-environment.js";
import { challengedAuthority, namedAuthority } from "./addresses.js";
import type { TokenSource } from "./msal.js";
import { reasonOf } from "./sign-in-network.js";

const TIMEOUT_MILLISECONDS = 30_000;

export interface SignInFlags {
  project?: string;
  deviceCode?: boolean;
  clientId?: string;
  authority?: string;
}

export interface SignInTarget {
  /** A URL of the service that answers 401 without a token. */
  probe: string;
  /** Whether the service serves users alone, so that a client secret is of no use. */
  usersOnly?: boolean;
}

function readyToken(text: string): TokenSource {
  const token = bareToken(text);
  if (!/^[\w.~+/=-]+$/.test(token))
    throw new UserError("FORMWRIGHT_TOKEN is no access token. Set it to the token alone.");
  return async (renew) => {
    if (!renew) return token;
    throw new UserError("FORMWRIGHT_TOKEN was refused: it has expired or is for another URL. Set a new one.");
  };
}

async function askAuthority(probe: string, { fetch }: Terminal): Promise<string> {
  const { origin } = new URL(probe);
  const init = { redirect: "manual", signal: AbortSignal.timeout(TIMEOUT_MILLISECONDS) } as const;
  const response = await fetch(probe, init).catch((error: unknown) => {
    throw new UserError(`${origin} cannot be reached (${reasonOf(error)}). Check the URL and your connection.`);
  });
  await response.body?.cancel();
  return challengedAuthority(response.headers.get("WWW-Authenticate"), origin);
}

/** A ready token if there is one, else client credentials, else the user. Secrets come from variables alone. */
export async function signIn(target: SignInTarget, flags: SignInFlags, terminal: Terminal): Promise<TokenSource> {
  const { FORMWRIGHT_TOKEN, FORMWRIGHT_CLIENT_ID, FORMWRIGHT_CLIENT_SECRET, FORMWRIGHT_AUTHORITY } = terminal.variables;
  if (FORMWRIGHT_TOKEN) return readyToken(FORMWRIGHT_TOKEN);

  const clientId = (flags.clientId ?? (FORMWRIGHT_CLIENT_ID || savedEnvironment(flags.project).clientId))?.trim();
  if (!isGuid(clientId)) {
    const problem = clientId ? "The application id is not a GUID" : "Signing in needs your app registration's id";
    throw new UserError(
      `${problem}. Pass it as --client-id, or set FORMWRIGHT_CLIENT_ID. The config can keep it as environment.clientId.`,
    );
  }
  const named = flags.authority ?? FORMWRIGHT_AUTHORITY;
  const application = {
    clientId: bareId(clientId),
    authority: named ? namedAuthority(named) : await askAuthority(target.probe, terminal),
    // Not the challenge's resource_id: by that, a server could obtain a token that is good at another.
    resource: new URL(target.probe).origin,
    secret: target.usersOnly || flags.deviceCode ? undefined : FORMWRIGHT_CLIENT_SECRET?.trim(),
    deviceCode: flags.deviceCode,
  };
  const { msalTokens } = await import("./msal.js");
  return msalTokens(application, terminal);
}
