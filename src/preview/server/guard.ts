import type { IncomingMessage, ServerResponse } from "node:http";
import { HttpError } from "./http.js";

/** Other sites can neither frame the page nor load its scripts, and no reply outlives a rebuild. */
const HEADERS = new Map([
  ["Cache-Control", "no-store"],
  ["Content-Security-Policy", "frame-ancestors 'self'"],
  ["Cross-Origin-Resource-Policy", "same-origin"],
  ["X-Content-Type-Options", "nosniff"],
]);

/**
 * Gives the request's URL, unless it comes from another site's page (Origin) or through a name that another site has
 * pointed at this machine (Host). Its host is the preview's own, or `localhost`.
 */
export function admit(request: IncomingMessage, response: ServerResponse, home: URL): URL {
  response.setHeaders(HEADERS);
  const { host = "", origin = home.origin } = request.headers;
  const hosts = [home.host, home.host.replace(home.hostname, "localhost")];
  if (!hosts.includes(host.toLowerCase()) || origin !== home.origin || !request.url?.startsWith("/")) {
    throw new HttpError(403, `The preview answers only its own page, at ${home.href}`);
  }
  return new URL(`http://${host}${request.url}`);
}
