import { randomUUID } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import { MAX_EXCHANGES, type Network, type ProjectView, type Status } from "../protocol.js";
import { createDataverse, type Dataverse, type DataverseOptions } from "../../testing/dataverse/door.js";
import { type Build, type Project, readRows, readSnapshot, type Resource, shown } from "../../project/door.js";
import { blamingUser, UserError } from "../../solution/door.js";
import { EventStream } from "./event-stream.js";
import { HttpError } from "./http.js";
import { FAULT_EFFECTS } from "./network.js";
import { viewFiles } from "./project-view.js";

type Seed = Pick<DataverseOptions, "metadata" | "rows">;

interface Edition {
  view: ProjectView;
  resources: Resource[];
  seed: Seed;
  org: Dataverse;
}

/** What the preview serves: the latest build that succeeded, and its organisation. */
export class Site {
  readonly events = new EventStream();
  status: Status = {
    build: undefined,
    errors: [],
    warnings: [],
    network: { latency: 0, failNext: false, fault: "500" },
  };
  edition: Edition | undefined;

  constructor(readonly home: URL) {}

  requireEdition(): Edition {
    if (this.edition) return this.edition;
    throw new HttpError(503, `The project has not been built: ${this.status.errors.join(" ")}`);
  }

  /** A build with errors leaves the one before it in place. */
  take({ project, resources, errors, warnings }: Build): void {
    try {
      if (project && errors.length === 0) this.edition = this.#createEdition(project, resources);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      errors = [error.message];
    }
    this.#update({ build: this.edition?.view.build, errors, warnings });
  }

  /** Goes back to the sample rows. To the pages it is a new build, so they reload. */
  resetRows(): void {
    const edition = this.requireEdition();
    const build = randomUUID();
    this.edition = { ...edition, view: { ...edition.view, build }, org: this.#createOrganisation(edition.seed) };
    this.#update({ build });
  }

  changeNetwork(changes: Partial<Network>): void {
    this.#update({ network: { ...this.status.network, ...changes } });
  }

  #update(changes: Partial<Status>): void {
    this.status = { ...this.status, ...changes };
    this.events.tellStatus(this.status);
  }

  #createEdition(project: Project, resources: Resource[]): Edition {
    const seed = { metadata: readSnapshot(project.metadata).tables, rows: readRows(project) };
    // Rows that the user has saved outlive a change to a script.
    const org =
      this.edition && isDeepStrictEqual(seed, this.edition.seed)
        ? this.edition.org
        : blamingUser(() => this.#createOrganisation(seed), shown(project.rows ?? project.metadata));
    const view = { ...viewFiles(project, resources), build: randomUUID(), user: org.user, metadata: seed.metadata };
    return { view, resources, seed, org };
  }

  #createOrganisation(seed: Seed): Dataverse {
    const org = createDataverse({
      ...seed,
      url: this.home.origin,
      user: { name: "Preview User", utcOffset: 0 - new Date().getTimezoneOffset() },
      latency: () => this.status.network.latency,
    });
    org.failWhen(({ inBatch }) => {
      // The organisation logs every request, and a preview may run for days.
      org.requests.splice(0, org.requests.length - MAX_EXCHANGES);
      const { failNext, fault } = this.status.network;
      if (!failNext || inBatch) return undefined;
      this.changeNetwork({ failNext: false });
      return FAULT_EFFECTS[fault];
    });
    return org;
  }
}
