import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import type { Status } from "../protocol.js";
import type { Dataverse } from "../../testing/dataverse/door.js";
import { type Build, loadProject, watchBuilds } from "../../project/door.js";
import { messageOf, UserError } from "../../solution/door.js";
import { respond } from "./routes.js";
import { Site } from "./site.js";

const LOOPBACK = "127.0.0.1";
const USUAL_PORT = 5365;
const ANY_PORT = 0;
/** Node's default is below the platform's longest URL, which is the organisation's to refuse. */
const MAX_HEADER_BYTES = 256 * 1024;

export interface PreviewOptions {
  /** The config file or its folder. */
  project?: string;
  /** By default the usual one, or any if that is taken. */
  port?: number;
  typeCheck?: boolean;
  onBuild?(status: Status): void;
}

export interface Preview {
  readonly url: string;
  /** It is replaced when the metadata or the sample rows change. */
  readonly org: Dataverse;
  /** Settles when the preview has stopped. */
  readonly stopped: Promise<void>;
  stop(): Promise<void>;
}

/** Resolves after the first build, whether or not that had errors: the page shows them until they are mended. */
export async function startPreview({ project, port, typeCheck, onBuild }: PreviewOptions): Promise<Preview> {
  const { configFile } = loadProject(project);
  const stopping = new AbortController();
  const builds = watchBuilds(configFile, {
    minify: false,
    typeCheck,
    checksLate: true,
    signal: stopping.signal,
    alsoWatched: () => site.watchFiles,
  });
  const first = await builds.next();

  const server = createServer({ maxHeaderSize: MAX_HEADER_BYTES });
  const site = new Site(await listen(server, port));
  server.on("request", (request, response) => void respond(site, request, response));

  async function take({ done, value }: IteratorResult<Build>): Promise<boolean> {
    if (done) return false;
    await site.take(value);
    onBuild?.(site.status);
    return true;
  }
  const hasStarted = take(first);
  async function serve(): Promise<void> {
    try {
      let goesOn = await hasStarted;
      while (goesOn) goesOn = await take(await builds.next());
    } finally {
      server.close().closeAllConnections();
      await once(server, "close");
    }
  }
  const stopped = serve();
  await Promise.race([hasStarted, stopped]);

  return {
    url: site.home.href,
    get org() {
      return site.requireEdition().org;
    },
    stopped,
    stop() {
      stopping.abort();
      return stopped;
    },
  };
}

async function listen(server: Server, port: number | undefined): Promise<URL> {
  try {
    await once(server.listen(port ?? USUAL_PORT, LOOPBACK), "listening");
    return new URL(`http://${LOOPBACK}:${(server.address() as AddressInfo).port}`);
  } catch (error) {
    if (port === undefined) return listen(server, ANY_PORT);
    const isTaken = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
    const reason = isTaken ? "is in use" : `cannot be opened (${messageOf(error)})`;
    throw new UserError(`Port ${port} ${reason}. Pass another with --port, or 0 for any free one.`);
  }
}
