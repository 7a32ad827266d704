import { blamingUser, messageOf } from "../../../solution/door.js";
import type { Dataverse } from "../../../testing/dataverse/door.js";
import type { Resource } from "../../build/resources.js";
import { loadCustomApis } from "../../open/custom-apis.js";
import type { ProjectUser } from "../../open/form-setup.js";
import { createProjectDataverse } from "../../open/organisation.js";
import { type SampleRows, withMadeUpRows } from "../../sources/made-up-rows.js";
import { giveRoles } from "../../sources/solution-rows.js";
import { WebResources } from "../../window/web-resources.js";
import type { RunnerSetup } from "../messages.js";
import { ProbedScripts } from "./probed-scripts.js";

const URL = "https://org.example";
const REFUSED_ROW = /^rows\.(\w+)\[/;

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
    const org = blamingUser(() => this.#seed((this.#sample ??= withMadeUpRows(this.setup.contents))));
    await giveRoles(org, roles);
    return org;
  }

  /** The user is the first of the rows, so that a script finds values in their columns too. */
  #seed(sample: SampleRows): Dataverse {
    const { contents, apis } = this.setup;
    const { rows } = sample;
    const [{ systemuserid, businessunitid } = {}] = rows.systemuser ?? [];
    const user = {
      id: systemuserid as string | undefined,
      businessUnitId: (businessunitid as { id?: string } | undefined)?.id,
    };
    try {
      return createProjectDataverse(contents, loadCustomApis(apis), { rows, url: URL, user });
    } catch (error) {
      const [, table = ""] = REFUSED_ROW.exec(messageOf(error)) ?? [];
      if (!sample.madeUpTables.includes(table)) throw error;
      this.#sample = this.#withBareRows(sample, table);
      return this.#seed(this.#sample);
    }
  }

  /** One odd table, whose made-up values are refused, must not keep every form from being checked. */
  #withBareRows({ rows, madeUpTables }: SampleRows, table: string): SampleRows {
    const id = this.setup.contents.metadata.find(({ LogicalName }) => LogicalName === table)!.PrimaryIdAttribute;
    return {
      rows: { ...rows, [table]: rows[table]!.map((row) => ({ [id]: row[id] })) },
      madeUpTables: madeUpTables.filter((other) => other !== table),
    };
  }
}
