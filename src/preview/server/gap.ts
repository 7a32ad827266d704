import type { RequestProblem } from "../../testing/dataverse/door.js";

const REMEDY = 'To answer it, export a handler from the module that the config names under "customApis".';

/** What to say of a failed request that a real organisation might have answered. Its reply is only a 404. */
export function gapOf(problem: RequestProblem): string | undefined {
  if (problem.kind === "missing" && problem.missing.what === "table") {
    return `The project has no table or custom API ${problem.missing.name}.`;
  }
  if (problem.kind !== "not-simulated") return undefined;
  const operation = /segment '(?:Microsoft\.Dynamics\.CRM\.)?(\w+)'/.exec(problem.message)?.[1];
  return operation ? `Nobody answers the custom API ${operation}. ${REMEDY}` : problem.message;
}
