import type { DataverseOptions } from "../../testing/dataverse/door.js";
import { sameName } from "../../solution/door.js";

/** The service's own functions whose answer a solution holds. */
export const PLATFORM_FUNCTIONS: DataverseOptions["functions"] = {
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
