import { blamingUser } from "../../../solution/door.js";
import type { Dataverse } from "../../../testing/dataverse/door.js";
import type { Resource } from "../../build/resources.js";
import { loadCustomApis } from "../../open/custom-apis.js";
import type { ProjectUser } from "../../open/form-setup.js";
import { createProjectDataverse } from "../../open/organisation.js";
import { type SampleRows, withMadeUpRows } from "../../sources/made-up-rows.js";
import { seedSample } from "../../sources/seed-sample.js";
import { giveRoles } from "../../sources/solution-rows.js";
import { WebResources } from "../../window/web-resources.js";
import type { RunnerSetup } from "../messages.js";
import { ProbedScripts } from "./probed-scripts.js";

const URL = "https://org.example";

/** What a runner keeps from form to form. */
export class Workshop {
  readonly resources: WebResources<Resource>;
  readonly scripts: ProbedScripts;
  #sample: SampleRows | undefined;

  constructor(readonly setup: RunnerSetup) {
    this.resources = new WebResources(setup.resources);
    this.scripts = new ProbedScripts(this.resources);
  }

  async createOrganisation({ roles }: ProjectUser): Promise<Dataverse> {
    const { contents } = this.setup;
    const org = blamingUser(() =>
      seedSample(contents.metadata, (this.#sample ??= withMadeUpRows(contents)), (rows) => this.#seed(rows)),
    );
    await giveRoles(org, roles);
    return org;
  }

  /** The user is the first of the rows, so that a script finds values in their columns too. */
  #seed(rows: SampleRows["rows"]): Dataverse {
    const { contents, apis } = this.setup;
    const [{ systemuserid, businessunitid } = {}] = rows.systemuser ?? [];
    const user = {
      id: systemuserid as string | undefined,
      businessUnitId: (businessunitid as { id?: string } | undefined)?.id,
    };
    return createProjectDataverse(contents, loadCustomApis(apis), { rows, url: URL, user });
  }
}
