import { sameName } from "../../solution/door.js";
import type { DataverseOptions } from "../../testing/dataverse/door.js";
import type { Contents } from "../sources/contents.js";

const EVERY_RIGHT = ["Read", "Write", "Append", "AppendTo", "Create", "Delete", "Share", "Assign"];

/** Security roles restrict no data here, so a user has every right. */
const OF_USERS: DataverseOptions["functions"] = {
  RetrievePrincipalAccess: {
    boundTo: "systemuser",
    handler: () => ({ AccessRights: EVERY_RIGHT.map((right) => `${right}Access`).join(", ") }),
  },
};

const OF_VARIABLES: DataverseOptions["functions"] = {
  RetrieveEnvironmentVariableValue({ parameters, rows }) {
    const name = String(parameters.DefinitionSchemaName);
    const definition = rows("environmentvariabledefinition").find(({ schemaname }) =>
      sameName(String(schemaname), name),
    );
    const current = rows("environmentvariablevalue").find(
      (row) =>
        (row.environmentvariabledefinitionid as { id: string } | null)?.id ===
        definition?.environmentvariabledefinitionid,
    );
    return { Value: (definition && (current?.value ?? definition.defaultvalue)) ?? null };
  },
};

/** The service's own functions that a project can answer. */
export function platformFunctions({ knowledge }: Contents): DataverseOptions["functions"] {
  const hasVariables = knowledge.has("environmentvariabledefinition") && knowledge.has("environmentvariablevalue");
  return { ...OF_USERS, ...(hasVariables && OF_VARIABLES) };
}
