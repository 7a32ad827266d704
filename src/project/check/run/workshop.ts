import { blamingUser } from "../../../solution/door.js";
import { createDataverse, type Dataverse, type Row } from "../../../testing/dataverse/door.js";
import type { Resource } from "../../build/resources.js";
import { loadCustomApis } from "../../open/custom-apis.js";
import type { ProjectUser } from "../../open/form-setup.js";
import { withMadeUpRows } from "../../sources/made-up-rows.js";
import { giveRoles } from "../../sources/solution-rows.js";
import { WebResources } from "../../window/web-resources.js";
import type { RunnerSetup } from "../messages.js";
import { ProbedScripts } from "./probed-scripts.js";

const URL = "https://org.example";

/** What a runner keeps from form to form. */
export class Workshop {
  readonly resources: WebResources<Resource>;
  readonly scripts: ProbedScripts;
  #rows: Record<string, Row[]> | undefined;

  constructor(readonly setup: RunnerSetup) {
    this.resources = new WebResources(setup.resources);
    this.scripts = new ProbedScripts(this.resources);
  }

  /** The user is the first of the rows, so that a script finds values in their columns too. */
  async createOrganisation({ roles }: ProjectUser): Promise<Dataverse> {
    const { contents, apis } = this.setup;
    const rows = (this.#rows ??= withMadeUpRows(contents).rows);
    const [{ systemuserid, businessunitid } = {}] = rows.systemuser ?? [];
    const user = {
      id: systemuserid as string | undefined,
      businessUnitId: (businessunitid as { id?: string } | undefined)?.id,
    };
    const org = blamingUser(() =>
      createDataverse({
        ...loadCustomApis(apis),
        metadata: contents.metadata,
        rows,
        url: URL,
        user,
      }),
    );
    await giveRoles(org, roles);
    return org;
  }
}
