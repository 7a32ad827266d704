import { UserError } from "../../solution/door.js";

/** The hosts of Microsoft Entra ID in the public, US Government and China clouds. */
const SIGN_IN_HOSTS = [
  "login.microsoftonline.com",
  "login.microsoft.com",
  "login.windows.net",
  "login.microsoftonline.us",
  "login.partner.microsoftonline.cn",
  "login.chinacloudapi.cn",
];

const LOOPBACK = ["localhost", "127.0.0.1", "[::1]"];

/** The errors do not quote `text`, which may hold a password or be a secret pasted in the wrong place. */
function secureUrl(text: string, source: string, example: string): URL {
  const url = URL.parse(text.includes("://") ? text.trim() : `https://${text.trim()}`);
  const isSecure = url?.protocol === "https:" || (url?.protocol === "http:" && LOOPBACK.includes(url.hostname));
  if (!url || !isSecure) throw new UserError(`${source} must be an https URL, such as ${example}.`);
  if (url.username || url.password) throw new UserError(`${source} holds a user name or password. Remove it.`);
  return url;
}

/** An environment's base URL, also from its Web API's URL or the address of a page in the app. */
export function environmentUrl(text: string, source: string): string {
  const { origin, pathname } = secureUrl(text, source, "https://fabrikam.crm.dynamics.com");
  return `${origin}${pathname.replace(/\/(api\/(data|discovery)\b|main\.aspx).*/i, "").replace(/\/+$/, "")}`;
}

function authorityAt({ origin, pathname }: URL): string {
  const tenant = pathname.replace(/\/oauth2\/.*/i, "").replace(/\/+$/, "");
  // "common" also admits personal accounts, which Dataverse has no scope for.
  return `${origin}${/^(\/common)?$/i.test(tenant) ? "/organizations" : tenant}`;
}

/** An authority that the user has named, and so trusts. */
export function namedAuthority(text: string): string {
  return authorityAt(secureUrl(text, "The authority", "https://login.microsoftonline.com/<tenant id>"));
}

/** The authority in a 401's `WWW-Authenticate`. A secret will go there, so the server cannot name just any host. */
export function challengedAuthority(challenge: string | null, environment: string): string {
  const url = URL.parse(/\bauthorization_uri\s*=\s*"?([^",\s]+)/i.exec(challenge ?? "")?.[1] ?? "");
  if (!url) throw new UserError(`${environment} does not say where to sign in. Check the URL, or pass --authority.`);
  if (url.protocol === "https:" && SIGN_IN_HOSTS.includes(url.host)) return authorityAt(url);
  throw new UserError(
    `${environment} asks for a sign-in at ${url.protocol}//${url.host}, which is not one of Microsoft's sign-in hosts. ` +
      "If you trust it, name it with --authority.",
  );
}
