import {
  type AuthenticationResult,
  ConfidentialClientApplication,
  type Configuration,
  InteractionRequiredAuthError,
  PublicClientApplication,
  ServerError,
} from "@azure/msal-node";
import type { Terminal } from "../terminal.js";
import { messageOf, UserError } from "../../solution/door.js";
import { createSignInNetwork } from "./sign-in-network.js";
import { fileTokenCache } from "./token-cache.js";

export interface Application {
  clientId: string;
  authority: string;
  /** The origin that the token is for. */
  resource: string;
  /** Without one, a user signs in by device code. */
  secret?: string;
}

/** `renew` passes over a token that the service has refused. msal itself renews one five minutes before it expires. */
export type TokenSource = (renew: boolean) => Promise<string>;

type Acquire = (renew: boolean) => Promise<AuthenticationResult | null>;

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

function asApplication(settings: Configuration, { resource, secret, authority }: Application): Acquire {
  if (authority.endsWith("/organizations")) {
    throw new UserError(`A client secret needs a tenant. Pass --authority ${new URL(authority).origin}/<tenant id>.`);
  }
  const client = new ConfidentialClientApplication({ ...settings, auth: { ...settings.auth, clientSecret: secret } });
  const request = { scopes: [`${resource}/.default`], azureRegion: "DisableMsalForceRegion" };
  return (renew) => client.acquireTokenByClientCredential({ ...request, skipCache: renew });
}

function asUser(settings: Configuration, { resource }: Application, terminal: Terminal): Acquire {
  const cacheFile = terminal.variables.FORMWRIGHT_TOKEN_CACHE;
  const cache = cacheFile ? { cachePlugin: fileTokenCache(cacheFile) } : undefined;
  const client = new PublicClientApplication({ ...settings, cache });
  const scopes = [`${resource}/user_impersonation`];

  return async (renew) => {
    // The file can hold accounts of several tenants.
    for (const account of await client.getAllAccounts()) {
      try {
        return await client.acquireTokenSilent({ scopes, account, forceRefresh: renew });
      } catch (error) {
        if (!(error instanceof InteractionRequiredAuthError || error instanceof ServerError)) throw error;
      }
    }
    if (!terminal.ask) {
      throw new UserError(
        "Signing in by device code needs a terminal. Set FORMWRIGHT_TOKEN, or FORMWRIGHT_CLIENT_SECRET for an environment.",
      );
    }
    return client.acquireTokenByDeviceCode({ scopes, deviceCodeCallback: ({ message }) => terminal.warn(message) });
  };
}

export function msalTokens(application: Application, terminal: Terminal): TokenSource {
  const networkClient = createSignInNetwork(terminal.fetch);
  const settings = { auth: authSettings(application), system: { networkClient } };
  const acquire = application.secret ? asApplication(settings, application) : asUser(settings, application, terminal);

  async function getToken(renew: boolean): Promise<string> {
    try {
      const result = await acquire(renew);
      if (!result?.accessToken) throw new Error("the reply holds no token");
      return result.accessToken;
    } catch (error) {
      if (error instanceof UserError) throw error;
      throw new UserError(`Sign-in failed: ${networkClient.problem ?? messageOf(error)}`);
    }
  }

  // Requests that come together share one sign-in, or each would show a code of its own.
  let pending: Promise<string> | undefined;
  return (renew) => (pending ??= getToken(renew).finally(() => (pending = undefined)));
}
