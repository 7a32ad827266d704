import type { FormDefinition, HandlerDefinition } from "./form-definition.js";

/** The handlers that run, less Microsoft's internal ones. */
export function ownHandlers({ handlers }: FormDefinition): HandlerDefinition[] {
  return handlers.filter(({ enabled, internal }) => enabled && !internal);
}
