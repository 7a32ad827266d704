import { messageOf } from "../odata/message-of.js";

/** A parameter of a no-code handler holds one set of options or a list of them, as it is or as JSON text. */
export function optionsIn(parameter: unknown): unknown[] {
  return [typeof parameter === "string" ? (JSON.parse(parameter) as unknown) : parameter].flat();
}

/**
 * Runs a no-code handler: `use` gets each set of options that the maker has typed. A mistake is shown on the form under
 * the title that `titleOf` gives, and the other sets are still used.
 */
export function useDesignerParameters(
  context: Xrm.Events.EventContext,
  parameters: unknown[],
  titleOf: (options?: unknown) => string,
  use: (formContext: Xrm.FormContext, options: unknown) => unknown,
): void {
  if (typeof context?.getFormContext !== "function") {
    throw new Error('Formwright: tick "Pass execution context as first parameter" in the handler\'s properties');
  }
  const formContext = context.getFormContext();
  const attempt = (step: () => unknown, options?: unknown): void => {
    try {
      step();
    } catch (error) {
      const message = `${titleOf(options)}: ${messageOf(error)}`;
      formContext.ui.setFormNotification(message, "ERROR", `formwright ${message}`);
    }
  };

  for (const parameter of parameters.length ? parameters : [{}]) {
    attempt(() => {
      for (const options of optionsIn(parameter)) attempt(() => use(formContext, options), options);
    });
  }
}
