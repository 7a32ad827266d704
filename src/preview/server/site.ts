import { randomUUID } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import {
  type Build,
  bundleCustomApis,
  createProjectDataverse,
  type Contents,
  type CustomApiBundle,
  labelLanguage,
  loadCustomApis,
  type Project,
  type ProjectUser,
  readContents,
  type Resource,
  shown,
  userOf,
  WebResources,
  withMadeUpRows,
} from "../../project/door.js";
import { blamingUser, UserError } from "../../solution/door.js";
import { type Dataverse, internalsOf } from "../../testing/dataverse/door.js";
import { MAX_EXCHANGES, type Network, type ProjectView, type Status, type UserSettings } from "../protocol.js";
import { EventStream } from "./event-stream.js";
import { HttpError } from "./http.js";
import { FAULT_EFFECTS } from "./settings.js";
import { type Built, listForms } from "./project-view.js";

/** Every organisation has these. */
const USUAL_ROLES = ["Basic User", "System Administrator", "System Customizer"];

interface Edition extends Built {
  id: string;
  customApis: CustomApiBundle | undefined;
  org: Dataverse;
  /** Kept from the first page that asks: finding them makes up all their rows, and each form opens a new page. */
  madeUpTables?: string[];
}

/** What an organisation is made from, whatever the language of its user. */
function seedOf({ listed, customApis }: Omit<Edition, "id" | "org">): unknown[] {
  return [listed.metadata, listed.rows, listed.environmentVariables, customApis?.code];
}

function contentsIn(language: number, { project, listed }: Pick<Edition, "project" | "listed">): Contents {
  return language === labelLanguage(project) ? listed : readContents(project, language);
}

/** What the preview serves: the latest build that succeeded, and its organisation. */
export class Site {
  readonly events = new EventStream();
  status: Status = {
    build: undefined,
    errors: [],
    warnings: [],
    network: { latency: 0, failNext: false, fault: "500", offline: false },
  };
  edition: Edition | undefined;
  /** What has been switched in the page, which outranks the config. */
  #userChanges: Partial<UserSettings> = {};
  #customApiFiles: string[] = [];

  constructor(readonly home: URL) {}

  requireEdition(): Edition {
    if (this.edition) return this.edition;
    throw new HttpError(503, `The project has not been built: ${this.status.errors.join(" ")}`);
  }

  get user(): ProjectUser {
    return { ...userOf(this.requireEdition().project), ...this.#userChanges };
  }

  /** What it has read besides the build's files. */
  get watchFiles(): string[] {
    return [...(this.edition?.contents.watchFiles ?? []), ...this.#customApiFiles];
  }

  get view(): ProjectView | undefined {
    if (!this.edition) return undefined;
    const { id, project, contents, resources, org } = this.edition;
    const { roles, language } = this.user;
    this.edition.madeUpTables ??= withMadeUpRows(contents).madeUpTables;
    return {
      build: id,
      name: project.solution.displayName ?? project.solution.name,
      user: { ...org.user, roles, language },
      roles: [...new Set([...USUAL_ROLES, ...contents.roles, ...userOf(project).roles, ...roles])].sort(),
      metadata: contents.metadata,
      madeUpTables: this.edition.madeUpTables,
      forms: listForms(this.edition),
      webResources: resources.all.map(({ name, type }) => ({ name, type })),
    };
  }

  /** A build with errors leaves the one before it in place. */
  async take({ project, resources, errors, warnings, isLate }: Build): Promise<void> {
    try {
      if (project && errors.length === 0) this.edition = await this.#createEdition(project, resources);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      errors = [error.message];
    }
    this.#update({ build: this.edition?.id, errors, warnings, isLate });
  }

  /** Goes back to the sample rows. */
  resetRows(): void {
    this.#reissue({ org: this.#createOrganisation(this.requireEdition()) });
  }

  changeUser(changes: Partial<UserSettings>): void {
    const edition = this.requireEdition();
    const contents = changes.language ? contentsIn(changes.language, edition) : edition.contents;
    // The organisation stays, since it holds the rows that the user has saved.
    internalsOf(edition.org).relabel(contents.metadata);
    this.#userChanges = { ...this.#userChanges, ...changes };
    this.#reissue({ contents });
  }

  changeNetwork(changes: Partial<Network>): void {
    this.#update({ network: { ...this.status.network, ...changes } });
  }

  /** To the pages it is a new build, so they reload. */
  #reissue(changes: Partial<Edition>): void {
    this.edition = { ...this.requireEdition(), ...changes, id: randomUUID() };
    this.#update({ build: this.edition.id });
  }

  #update(changes: Partial<Status>): void {
    this.status = { ...this.status, ...changes };
    this.events.tellStatus(this.status);
  }

  async #createEdition(project: Project, resources: Resource[]): Promise<Edition> {
    this.#customApiFiles = [];
    const listed = readContents(project);
    const customApis = await bundleCustomApis(project, this.#customApiFiles);
    const contents = contentsIn(this.#userChanges.language ?? userOf(project).language, { project, listed });
    const parts = { project, listed, contents, resources: new WebResources(resources), customApis };
    // Rows that the user has saved outlive a change to a script.
    const org =
      this.edition && isDeepStrictEqual(seedOf(parts), seedOf(this.edition))
        ? this.edition.org
        : blamingUser(() => this.#createOrganisation(parts), shown(project.rows ?? project.metadata));
    internalsOf(org).relabel(contents.metadata);
    return { ...parts, org, id: randomUUID() };
  }

  #createOrganisation({ contents, customApis }: Pick<Edition, "contents" | "customApis">): Dataverse {
    const org = createProjectDataverse(contents, loadCustomApis(customApis), {
      madeUpRows: true,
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
