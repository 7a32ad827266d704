import { createDataverse, type Dataverse, type Row } from "../../testing/dataverse/door.js";
import type { Contents } from "../sources/contents.js";
import { withMadeUpRows } from "../sources/made-up-rows.js";
import type { CustomApis } from "./custom-apis.js";
import type { ProjectDataverseOptions } from "./opened-project.js";

/** An organisation with the project's tables, custom APIs and environment variables. */
export function createProjectDataverse(
  contents: Contents,
  apis: CustomApis,
  { madeUpRows = false, ...options }: ProjectDataverseOptions,
): Dataverse {
  const given = (options.rows ?? contents.rows) as Record<string, Row[]>;
  const { rows, madeUpTables } = withMadeUpRows(contents, given);
  if (!madeUpRows) for (const table of madeUpTables) delete rows[table];
  return createDataverse({
    ...options,
    metadata: contents.metadata,
    rows,
    actions: { ...apis.actions, ...options.actions },
    functions: { ...apis.functions, ...options.functions },
  });
}
