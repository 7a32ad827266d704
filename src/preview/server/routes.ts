import { readFile } from "node:fs/promises";
import type { IncomingMessage, ServerResponse } from "node:http";
import { type Exchange, type Opening, PATHS } from "../protocol.js";
import { internalsOf, type Row } from "../../testing/dataverse/door.js";
import { packageFile, resourceNameIn, servedContent, withInlineMap } from "../../project/door.js";
import { messageOf, type WebResourceType } from "../../solution/door.js";
import { CLIENT_GLOBAL_CONTEXT, FRAME_WATCH, withFrameWatch } from "./frames.js";
import { admit } from "./guard.js";
import { HttpError, readBody, send, sendJson } from "./http.js";
import { blankOpening, keyOf, openingOf } from "./project-view.js";
import { readNetworkChanges, readUserChanges } from "./settings.js";
import type { Site } from "./site.js";
import { traceStack } from "./traced-stack.js";
import { serveWebApi } from "./web-api.js";

const MAX_NETWORK_BYTES = 1024;
const MAX_USER_BYTES = 64 * 1024;
const MAX_STACK_BYTES = 256 * 1024;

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
  [`GET ${PATHS.form}`, sendForm],
  [`PATCH ${PATHS.user}`, changeUser],
  [`GET ${PATHS.events}`, streamEvents],
  [`PATCH ${PATHS.network}`, changeNetwork],
  [`GET ${PATHS.rows}`, sendRows],
  [`DELETE ${PATHS.rows}`, resetRows],
  [`POST ${PATHS.stack}`, sendTracedStack],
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

function findRoute(site: Site, method: string | undefined, url: URL): Route {
  const { origin, pathname } = url;
  if (origin !== site.home.origin) return sendHome;
  if (pathname.startsWith(PATHS.api)) return callWebApi("", "script");
  if (pathname.startsWith(PATHS.storeRequests + PATHS.api)) return callWebApi(PATHS.storeRequests, "script");
  if (pathname.startsWith(PATHS.ownRequests + PATHS.api)) return callWebApi(PATHS.ownRequests, "form");
  if (method === "GET" && /\/ClientGlobalContext\.js\.aspx$/i.test(pathname)) return script(CLIENT_GLOBAL_CONTEXT);
  if (method === "GET" && resourceNameIn(url)) return sendWebResource;
  const route = ROUTES.get(`${method} ${pathname}`);
  if (!route) throw new HttpError(404, "The preview has nothing at this address.");
  return route;
}

/** The organisation has one URL, which its replies repeat, so a page under `localhost` would be another origin. */
function sendHome({ site, url, response }: Call): void {
  response.writeHead(307, { Location: site.home.origin + url.pathname + url.search }).end();
}

function sendOpening({ site: { view, status, events }, response }: Call): void {
  sendJson(response, { project: view, status, lastExchange: events.lastExchange } satisfies Opening);
}

function sendForm({ site, url, response }: Call): void {
  const edition = site.requireEdition();
  const [table, key] = [url.searchParams.get("table") ?? "", url.searchParams.get("key")];
  if (key === null) return sendJson(response, blankOpening(edition, table, site.user));
  const form = edition.contents.forms.find((form) => form.table === table && keyOf(edition.project, form) === key);
  if (!form) throw new HttpError(404, "The project has no such form.");
  sendJson(response, openingOf(edition, form, site.user));
}

async function changeUser({ site, request, response }: Call): Promise<void> {
  site.changeUser(readUserChanges((await readBody(request, MAX_USER_BYTES)).toString()));
  response.writeHead(204).end();
}

function streamEvents({ site, url, response }: Call): void {
  site.events.add(response, site.status, Number(url.searchParams.get("after")));
}

async function changeNetwork({ site, request, response }: Call): Promise<void> {
  site.changeNetwork(readNetworkChanges((await readBody(request, MAX_NETWORK_BYTES)).toString()));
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
  const resource = site.requireEdition().resources.find(resourceNameIn(url) ?? "");
  if (!resource) throw new HttpError(404, "The project has no web resource of this name.");
  const isFramed = resource.type === "html" && request.headers["sec-fetch-dest"] === "iframe";
  const content = resource.sourceMap ? withInlineMap(resource.content, resource.sourceMap) : servedContent(resource);
  send(response, MEDIA_TYPES[resource.type], isFramed ? withFrameWatch(content) : content);
}

async function sendTracedStack({ site, request, response }: Call): Promise<void> {
  const stack = (await readBody(request, MAX_STACK_BYTES)).toString();
  sendJson(response, traceStack(stack, site.requireEdition().resources));
}

function callWebApi(prefix: string, sender: Exchange["sender"]): Route {
  return ({ site, url, request, response }) => {
    const { org } = site.requireEdition();
    url.pathname = url.pathname.slice(prefix.length);
    const isCutOff = prefix === "" && site.status.network.offline;
    return serveWebApi(request, response, { sender, org, url, isCutOff }, site.events);
  };
}
