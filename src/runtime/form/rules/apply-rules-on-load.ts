import { isObject, show, type JsonObject } from "../../odata/objects.js";
import { useDesignerParameters } from "../designer-parameters.js";
import { applyRules } from "./apply-rules.js";

/**
 * An OnLoad handler for the form designer. Each parameter holds the options of one `applyRules`, as an object or as
 * JSON text. A mistake is shown on the form, and the other parameters still apply.
 */
export function applyRulesOnLoad(context: Xrm.Events.EventContext, ...parameters: unknown[]): void {
  useDesignerParameters(
    context,
    parameters,
    () => "Form rules",
    (formContext, options) => applyRules({ ...requireRules(options), formContext }),
  );
}

/** A handler that is given nothing to do is a mistake, which `applyRules` would not report. */
export function requireRules(options: unknown): JsonObject {
  if (isObject(options) && Object.keys(options).length) return options;
  throw new Error(`a parameter must be rules in curly brackets, not ${show(options)}`);
}
