import { createDataverse, type Dataverse, type Row } from "../../testing/dataverse/door.js";
import type { Contents } from "../sources/contents.js";
import { withMadeUpRows } from "../sources/made-up-rows.js";
import { seedSample } from "../sources/seed-sample.js";
import { withSolutionRows } from "../sources/solution-rows.js";
import type { CustomApis } from "./custom-apis.js";
import type { ProjectDataverseOptions } from "./opened-project.js";
import { platformFunctions } from "./platform-functions.js";

/** An organisation with the project's tables, custom APIs and environment variables. */
export function createProjectDataverse(
  contents: Contents,
  apis: CustomApis,
  { madeUpRows = false, ...options }: ProjectDataverseOptions,
): Dataverse {
  const given = (options.rows ?? contents.rows) as Record<string, Row[]>;
  const create = (rows: Record<string, Row[]>): Dataverse =>
    createDataverse({
      ...options,
      metadata: contents.metadata,
      rows,
      actions: { ...apis.actions, ...options.actions },
      functions: { ...platformFunctions(contents), ...apis.functions, ...options.functions },
    });
  if (madeUpRows) return seedSample(contents.metadata, withMadeUpRows(contents, given), create);
  return create(withSolutionRows(contents, given));
}
