import { sameName } from "../../solution/door.js";
import type { DataverseOptions } from "../../testing/dataverse/door.js";
import type { Contents } from "../sources/contents.js";

const FUNCTIONS: DataverseOptions["functions"] = {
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

/** The service's own functions whose answer a solution holds. */
export function platformFunctions({ knowledge }: Contents): DataverseOptions["functions"] {
  return knowledge.has("environmentvariabledefinition") && knowledge.has("environmentvariablevalue") ? FUNCTIONS : {};
}
