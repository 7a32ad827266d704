import { Catalog, DEFAULT_ASSUMPTIONS } from "../../testing/dataverse/door.js";
import { messageOf } from "../../testing/xrm/door.js";
import {
  type Exchange,
  FRAME_PROBLEM_EVENT,
  type FrameProblem,
  MAX_EXCHANGES,
  type Network,
  type Opening,
  PATHS,
  type ProjectView,
  type Status,
} from "../protocol.js";
import { addressOf, go, readRoute, type Route } from "./route.js";
import { changeNetwork, listenToServer } from "./server-calls.js";
import { Session } from "./session.js";
import { forgetOtherBuilds } from "./tab-memory.js";

/** An error of another window is no `Error` of this one. */
function frameError({ page, problem }: FrameProblem): Error {
  const { message = problem, stack } = Object(problem) as Partial<Error>;
  return Object.assign(new Error(`${page.replace(PATHS.webResources, "")}: ${String(message)}`), { stack });
}

/** Everything that is drawn: the server's news, and the open form. */
export class Page {
  readonly project: ProjectView | undefined;
  readonly catalog: Catalog;
  readonly exchanges = new Map<number, Exchange>();
  /** What scripts threw outside any event. */
  readonly uncaught: unknown[] = [];
  status: Status;
  connected = true;
  route: Route | undefined;
  session: Session | undefined;
  /** Why there is no session. */
  failure: string | undefined;
  #isDue = false;
  #isLeaving = false;

  constructor(
    private readonly opening: Opening,
    private readonly draw: (page: Page) => void,
  ) {
    this.project = opening.project;
    this.status = opening.status;
    this.catalog = new Catalog(opening.project?.metadata ?? [], DEFAULT_ASSUMPTIONS.inheritedActivityNavigation);
  }

  async start(): Promise<void> {
    addEventListener("error", ({ error, message }) => this.report(error ?? message));
    addEventListener("unhandledrejection", ({ reason }) => this.report(reason));
    addEventListener(FRAME_PROBLEM_EVENT, (event) =>
      this.report(frameError((event as CustomEvent<FrameProblem>).detail)),
    );
    const { offline } = this.opening.status.network;
    const needsReload = ({ build, network }: Status): boolean =>
      build !== this.project?.build || network.offline !== offline;
    listenToServer(this.opening.lastExchange, {
      onStatus: (status) => (needsReload(status) ? location.reload() : this.#update({ status, connected: true })),
      onExchange: (exchange) => {
        this.exchanges.set(exchange.id, exchange).delete(exchange.id - MAX_EXCHANGES);
        this.changed();
      },
      onDisconnect: () => this.#update({ connected: false }),
    });
    this.changed();

    const { project, catalog } = this;
    if (!project) return;
    forgetOtherBuilds(project.build);
    const route = (this.route = readRoute(project));
    try {
      const session = await Session.open({ project, catalog, route, offline, onChange: this.changed });
      // The form is drawn only then, so that no change can call a handler that is not there yet.
      await session.loadScripts();
      this.#update({ session });
    } catch (error) {
      this.#update({ failure: messageOf(error) });
    }
    await this.session?.start();
  }

  changeNetwork(changes: Partial<Network>): void {
    this.#update({ status: { ...this.status, network: { ...this.status.network, ...changes } } });
    changeNetwork(changes).catch(this.report);
  }

  readonly report = (error: unknown): void => {
    // Drawing may be what failed, and would then fail again for ever.
    if (this.uncaught.some((known) => messageOf(known) === messageOf(error))) return;
    this.uncaught.push(error);
    this.changed();
  };

  /** Draws once after a script's run of changes. */
  readonly changed = (): void => {
    if (this.#isDue) return;
    this.#isDue = true;
    queueMicrotask(() => {
      if (this.session?.ready) this.session.filters.update();
      this.#isDue = false;
      this.#followForm();
      this.draw(this);
    });
  };

  #update(changes: Partial<Page>): void {
    Object.assign(this, changes);
    this.changed();
  }

  /** Keeps the address in step, so that a reload opens the row that was saved. */
  #followForm(): void {
    const { route, session } = this;
    if (!session?.form.backend || !route || !("table" in route) || this.#isLeaving) return;
    const { closed, id } = session.form;
    if (id && !route.id) history.replaceState(null, "", addressOf(Object.assign(route, { id })));
    this.#isLeaving = closed;
    if (closed) go({ rows: route.table });
  }
}
