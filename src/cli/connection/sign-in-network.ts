import type { INetworkModule, NetworkRequestOptions, NetworkResponse } from "@azure/msal-node";
import { setTimeout as sleep } from "node:timers/promises";

const TIMEOUT_MILLISECONDS = 30_000;
const SLOW_DOWN_MILLISECONDS = 5000;

export interface SignInNetwork extends INetworkModule {
  /** The sign-in service's own words on the last request, if it failed. msal drops them from some of its errors. */
  problem?: string;
}

interface Reply {
  error?: string;
  error_description?: string;
}

export function reasonOf(error: unknown): string {
  const { message, cause } = error as Error & { cause?: { code?: string; message?: string } };
  return cause?.code ?? cause?.message ?? message;
}

/** How msal reaches the authority: with a timeout, and without following a redirect that would carry the secret. */
export function createSignInNetwork(fetch: typeof globalThis.fetch): SignInNetwork {
  async function post<Body>(url: string, options?: NetworkRequestOptions): Promise<NetworkResponse<Body>> {
    let response: Response;
    let reply: Reply;
    try {
      const signal = AbortSignal.timeout(TIMEOUT_MILLISECONDS);
      response = await fetch(url, { ...options, method: "POST", redirect: "error", signal });
      reply = (await response.json()) as Reply;
    } catch (error) {
      network.problem = `${new URL(url).origin} gave no usable reply (${reasonOf(error)})`;
      throw error;
    }
    network.problem = reply.error && (reply.error_description ?? reply.error).split(/\r?\n| Trace ID/)[0];

    // msal takes a refusal of a device code for a code, and gives up where the protocol says to wait longer.
    if (reply.error && new URL(url).pathname.endsWith("/devicecode")) throw new Error(reply.error);
    if (reply.error === "slow_down") {
      await sleep(SLOW_DOWN_MILLISECONDS);
      reply = { error: "authorization_pending" };
    }
    if (reply.error === "authorization_pending") network.problem = undefined;
    return { status: response.status, headers: Object.fromEntries(response.headers), body: reply as Body };
  }

  const network: SignInNetwork = {
    sendPostRequestAsync: post,
    // msal uses GET only to discover endpoints, and it has been given them all.
    sendGetRequestAsync: (url) => Promise.reject(new Error(`Unexpected request for ${url}`)),
  };
  return network;
}
