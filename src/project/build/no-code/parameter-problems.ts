import { optionsIn } from "../../../runtime/door.js";
import { type FormDefinition, type FormPart, type HandlerDefinition } from "../../../solution/door.js";
import { messageOf, readHandlerParameters } from "../../../solution/door.js";
import { LIBRARY_GLOBAL } from "../../config/library.js";
import { withoutWindow } from "../references.js";
import { type DesignedForm, designedForm, type Evidence } from "./designed-form.js";
import { LikelyMistake, verifyFilter } from "./filter-parameter.js";
import { verifyRules } from "./rule-parameter.js";

export interface ParameterProblem {
  kind: "error" | "warning";
  problem: string;
}

const VERIFIERS = new Map([
  [`${LIBRARY_GLOBAL}.applyRulesOnLoad`, verifyRules],
  [`${LIBRARY_GLOBAL}.filterLookupsOnLoad`, verifyFilter],
]);

export function noCodeHandlers({ handlers }: FormDefinition): HandlerDefinition[] {
  return handlers.filter(({ enabled, functionName }) => enabled && VERIFIERS.has(withoutWindow(functionName)));
}

/** What is wrong with the parameters of a form's no-code handlers, by the checks that the open form would make. */
export function parameterProblems(
  part: Pick<FormPart, "table" | "isPartial">,
  definition: FormDefinition,
  evidence: Evidence,
): ParameterProblem[] {
  return noCodeHandlers(definition).flatMap((handler) => problemsOf(handler, designedForm(part, definition, evidence)));
}

function problemsOf(handler: HandlerDefinition, form: DesignedForm): ParameterProblem[] {
  const verify = VERIFIERS.get(withoutWindow(handler.functionName))!;
  const problems: ParameterProblem[] = [];
  const attempt = (prefix: string, step: () => void): void => {
    try {
      step();
    } catch (error) {
      const kind = error instanceof LikelyMistake ? "warning" : "error";
      problems.push({ kind, problem: `${prefix}${messageOf(error)}.` });
    }
  };

  attempt("", () => {
    const parameters = readHandlerParameters(handler);
    if (parameters.length === 0) throw new Error(`${handler.functionName} has no parameter, and so nothing to do`);
    parameters.forEach((parameter, index) => {
      const prefix = `${handler.functionName}, parameter ${index + 1}: `;
      attempt(prefix, () => optionsIn(parameter).forEach((options) => attempt(prefix, () => verify(options, form))));
    });
  });
  return problems;
}
