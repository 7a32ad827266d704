import { readFile } from "node:fs/promises";
import type { IncomingMessage, ServerResponse } from "node:http";
import { type Opening, PATHS } from "../protocol.js";
import { internalsOf, type Row } from "../../testing/dataverse/door.js";
import { packageFile } from "../../project/door.js";
import { messageOf, type WebResourceType } from "../../solution/door.js";
import { CLIENT_GLOBAL_CONTEXT, FRAME_WATCH, withFrameWatch } from "./frames.js";
import { admit } from "./guard.js";
import { HttpError, readBody, send, sendJson } from "./http.js";
import { readNetworkChanges } from "./network.js";
import type { Site } from "./site.js";
import { serveWebApi } from "./web-api.js";

const MAX_SETTINGS_BYTES = 1024;

const MEDIA_TYPES: Record<WebResourceType, string> = {
  html: "text/html; charset=utf-8",
  css: "text/css; charset=utf-8",
  js: "text/javascript; charset=utf-8",
  xml: "text/xml",
  xsl: "text/xml",
  resx: "text/xml",
  png: "image/png",
  jpg: "image/jpeg",
  gif: "image/gif",
  ico: "image/x-icon",
  svg: "image/svg+xml",
  xap: "application/octet-stream",
};

interface Call {
  site: Site;
  url: URL;
  request: IncomingMessage;
  response: ServerResponse;
}
type Route = (call: Call) => void | Promise<void>;

/** No path from a request ever reaches the file system. */
const pageFile =
  (name: string, type: WebResourceType): Route =>
  async ({ response }) =>
    send(response, MEDIA_TYPES[type], await readFile(packageFile("dist", "preview", name)));

const script =
  (code: string): Route =>
  ({ response }) =>
    send(response, MEDIA_TYPES.js, code);

const ROUTES = new Map<string, Route>([
  ["GET /", pageFile("index.html", "html")],
  ["GET /preview/page.js", pageFile("page.js", "js")],
  ["GET /preview/page.css", pageFile("page.css", "css")],
  [`GET ${PATHS.frameWatch}`, script(FRAME_WATCH)],
  [`GET ${PATHS.project}`, sendOpening],
  [`GET ${PATHS.events}`, streamEvents],
  [`PATCH ${PATHS.network}`, changeNetwork],
  [`GET ${PATHS.rows}`, sendRows],
  [`DELETE ${PATHS.rows}`, resetRows],
]);

export async function respond(site: Site, request: IncomingMessage, response: ServerResponse): Promise<void> {
  try {
    const url = admit(request, response, site.home);
    await findRoute(site, request.method, url)({ site, url, request, response });
  } catch (error) {
    const status = error instanceof HttpError ? error.status : 500;
    if (response.headersSent) response.destroy();
    else send(response, "text/plain; charset=utf-8", messageOf(error), status);
  }
}

function findRoute(site: Site, method: string | undefined, { origin, pathname }: URL): Route {
  if (origin !== site.home.origin) return sendHome;
  if (pathname.startsWith(PATHS.api) || pathname.startsWith(PATHS.ownRequests + PATHS.api)) return callWebApi;
  if (method === "GET" && /\/ClientGlobalContext\.js\.aspx$/i.test(pathname)) return script(CLIENT_GLOBAL_CONTEXT);
  if (method === "GET" && pathname.toLowerCase().startsWith(PATHS.webResources.toLowerCase())) return sendWebResource;
  const route = ROUTES.get(`${method} ${pathname}`);
  if (!route) throw new HttpError(404, "The preview has nothing at this address.");
  return route;
}

/** The organisation has one URL, which its replies repeat, so a page under `localhost` would be another origin. */
function sendHome({ site, url, response }: Call): void {
  response.writeHead(307, { Location: site.home.origin + url.pathname + url.search }).end();
}

function sendOpening({ site: { edition, status, events }, response }: Call): void {
  sendJson(response, { project: edition?.view, status, lastExchange: events.lastExchange } satisfies Opening);
}

function streamEvents({ site, url, response }: Call): void {
  site.events.add(response, site.status, Number(url.searchParams.get("after")));
}

async function changeNetwork({ site, request, response }: Call): Promise<void> {
  site.changeNetwork(readNetworkChanges((await readBody(request, MAX_SETTINGS_BYTES)).toString()));
  response.writeHead(204).end();
}

function sendRows({ site, url, response }: Call): void {
  const { org } = site.requireEdition();
  const [table, id] = [url.searchParams.get("table") ?? "", url.searchParams.get("id")];
  if (!internalsOf(org).findTable(table)) throw new HttpError(404, `The organisation has no table "${table}".`);
  const rows = id === null ? org.rows(table) : [internalsOf(org).row(table, id) ?? []].flat();
  sendJson(response, rows.map(withoutBytes));
}

/** A file goes by its name. */
function withoutBytes(row: Row): Row {
  const isFile = (value: unknown): value is { name: string } => value instanceof Object && "bytes" in value;
  return Object.fromEntries(Object.entries(row).map(([name, value]) => [name, isFile(value) ? value.name : value]));
}

function resetRows({ site, response }: Call): void {
  site.resetRows();
  response.writeHead(204).end();
}

function sendWebResource({ site, url, request, response }: Call): void {
  const wanted = url.pathname.slice(PATHS.webResources.length).toLowerCase();
  const resource = site.requireEdition().resources.find(({ name }) => name.toLowerCase() === wanted);
  if (!resource) throw new HttpError(404, "The project has no web resource of this name.");
  const isFramed = resource.type === "html" && request.headers["sec-fetch-dest"] === "iframe";
  send(response, MEDIA_TYPES[resource.type], isFramed ? withFrameWatch(resource.content) : resource.content);
}

function callWebApi({ site, url, request, response }: Call): Promise<void> {
  const { org } = site.requireEdition();
  if (url.pathname.startsWith(PATHS.api)) {
    return serveWebApi(request, response, { sender: "script", fetch: org.fetch, url }, site.events);
  }
  url.pathname = url.pathname.slice(PATHS.ownRequests.length);
  return serveWebApi(request, response, { sender: "form", fetch: internalsOf(org).quietFetch, url }, site.events);
}
