import {
  type AuthenticationResult,
  InteractionRequiredAuthError,
  type PublicClientApplication,
  ServerError,
} from "@azure/msal-node";
import { messageOf, UserError } from "../../solution/door.js";
import type { Terminal } from "../terminal.js";
import type { Flow } from "./remedies.js";

type Result = AuthenticationResult | null;

class NoBrowserError extends Error {}

/** Gets a user's token: in silence if it can, else through the browser, else by device code. */
export class UserSignIn {
  /** The one to use next, and so the one that has failed after an error. */
  flow: Flow;
  readonly #client: PublicClientApplication;
  readonly #scopes: string[];
  readonly #terminal: Terminal;

  constructor(client: PublicClientApplication, scopes: string[], terminal: Terminal, wantsDeviceCode: boolean) {
    this.flow = terminal.openBrowser && !wantsDeviceCode ? "browser" : "device code";
    this.#client = client;
    this.#scopes = scopes;
    this.#terminal = terminal;
  }

  async acquire(renew: boolean): Promise<Result> {
    const known = await this.#inSilence(renew);
    if (known) return known;
    if (!this.#terminal.ask) {
      throw new UserError(
        "Signing in as a user needs a terminal. Set FORMWRIGHT_TOKEN, or FORMWRIGHT_CLIENT_SECRET for an environment.",
      );
    }
    return this.flow === "browser" ? this.#throughBrowser() : this.#byDeviceCode();
  }

  async #inSilence(forceRefresh: boolean): Promise<Result> {
    // The cache file can hold accounts of several tenants.
    for (const account of await this.#client.getAllAccounts()) {
      try {
        return await this.#client.acquireTokenSilent({ scopes: this.#scopes, account, forceRefresh });
      } catch (error) {
        if (!(error instanceof InteractionRequiredAuthError || error instanceof ServerError)) throw error;
      }
    }
    return null;
  }

  async #throughBrowser(): Promise<Result> {
    try {
      return await this.#client.acquireTokenInteractive({
        scopes: this.#scopes,
        prompt: "select_account",
        openBrowser: (url) => this.#open(url),
        successTemplate: "You can close this page, and go back to the terminal.",
        errorTemplate: "The sign-in failed. The terminal says why.",
      });
    } catch (error) {
      if (!(error instanceof NoBrowserError)) throw error;
      this.#terminal.warn(`No browser opened (${error.message}), so this sign-in is by device code.`);
      this.flow = "device code";
      return this.#byDeviceCode();
    }
  }

  async #open(url: string): Promise<void> {
    // Entra ID shows that refusal on its page, and never tells us.
    this.#terminal.warn(
      "Sign in through your browser. If it refuses the redirect URI, add http://localhost to the app registration " +
        'under "Mobile and desktop applications", or pass --device-code.',
    );
    try {
      await this.#terminal.openBrowser?.(url);
    } catch (cause) {
      throw new NoBrowserError(messageOf(cause), { cause });
    }
  }

  #byDeviceCode(): Promise<Result> {
    return this.#client.acquireTokenByDeviceCode({
      scopes: this.#scopes,
      deviceCodeCallback: ({ message }) => this.#terminal.warn(message),
    });
  }
}
