import {
  type AuthenticationResult,
  ConfidentialClientApplication,
  type Configuration,
  PublicClientApplication,
  type ServerError,
} from "@azure/msal-node";
import type { Terminal } from "../terminal.js";
import { messageOf, UserError } from "../../solution/door.js";
import { type Flow, SignInRefusal } from "./remedies.js";
import { createSignInNetwork } from "./sign-in-network.js";
import { fileTokenCache } from "./token-cache.js";
import { UserSignIn } from "./user-sign-in.js";

export interface Application {
  clientId: string;
  authority: string;
  /** The origin that the token is for. */
  resource: string;
  /** Without one, a user signs in. */
  secret?: string;
  /** Whether the user wants a device code even where a browser can open. */
  deviceCode?: boolean;
}

/** `renew` passes over a token that the service has refused. msal itself renews one five minutes before it expires. */
export type TokenSource = (renew: boolean) => Promise<string>;

interface Method {
  flow: Flow;
  acquire(renew: boolean): Promise<AuthenticationResult | null>;
}

/** With every endpoint given, msal asks no other host about the authority. */
function authSettings({ clientId, authority }: Application): Configuration["auth"] {
  return {
    clientId,
    // Only a name to msal, which insists on https even on loopback.
    authority: authority.replace(/^http:/, "https:"),
    knownAuthorities: [new URL(authority).host],
    authorityMetadata: JSON.stringify({
      issuer: `${authority}/v2.0`,
      authorization_endpoint: `${authority}/oauth2/v2.0/authorize`,
      token_endpoint: `${authority}/oauth2/v2.0/token`,
      jwks_uri: `${authority}/discovery/v2.0/keys`,
    }),
  };
}

function asApplication(settings: Configuration, { resource, secret, authority }: Application): Method {
  if (authority.endsWith("/organizations")) {
    throw new UserError(`A client secret needs a tenant. Pass --authority ${new URL(authority).origin}/<tenant id>.`);
  }
  const client = new ConfidentialClientApplication({ ...settings, auth: { ...settings.auth, clientSecret: secret } });
  const request = { scopes: [`${resource}/.default`], azureRegion: "DisableMsalForceRegion" };
  return {
    flow: "secret",
    acquire: (renew) => client.acquireTokenByClientCredential({ ...request, skipCache: renew }),
  };
}

function asUser(settings: Configuration, { resource, deviceCode = false }: Application, terminal: Terminal): Method {
  const cacheFile = terminal.variables.FORMWRIGHT_TOKEN_CACHE;
  const cache = cacheFile ? { cachePlugin: fileTokenCache(cacheFile) } : undefined;
  const client = new PublicClientApplication({ ...settings, cache });
  return new UserSignIn(client, [`${resource}/user_impersonation`], terminal, deviceCode);
}

/** Without the trace and the time stamp that Entra ID appends. */
function reasonIn(error: unknown): string {
  const { errorMessage } = error as Partial<ServerError>;
  return (errorMessage || messageOf(error)).split(/\r?\n| Trace ID/)[0]!;
}

export function msalTokens(application: Application, terminal: Terminal): TokenSource {
  const networkClient = createSignInNetwork(terminal.fetch);
  const settings = { auth: authSettings(application), system: { networkClient } };
  const method = application.secret ? asApplication(settings, application) : asUser(settings, application, terminal);

  async function getToken(renew: boolean): Promise<string> {
    try {
      const result = await method.acquire(renew);
      if (!result?.accessToken) throw new Error("the reply holds no token");
      return result.accessToken;
    } catch (error) {
      if (error instanceof UserError) throw error;
      throw new SignInRefusal(networkClient.problem ?? reasonIn(error), messageOf(error), method.flow);
    }
  }

  // Requests that come together share one sign-in, or each would open a browser or show a code.
  let pending: Promise<string> | undefined;
  return (renew) => (pending ??= getToken(renew).finally(() => (pending = undefined)));
}
