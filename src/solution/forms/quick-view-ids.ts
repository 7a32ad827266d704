import { plainGuid } from "./control-kinds.js";
import type { ControlDefinition } from "./form-definition.js";

/** The forms that a quick view control can show: one for each table that its lookup may point at. */
export function quickViewIds({ parameters }: ControlDefinition): string[] {
  // The list is XML within a parameter's text, and holds no other ids.
  return (
    parameters
      .get("QuickForms")
      ?.match(/[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}/gi)
      ?.map(plainGuid) ?? []
  );
}
