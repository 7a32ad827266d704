import JSON5 from "json5";
import type { HandlerDefinition } from "./form-definition.js";

/** The values of the comma-separated JavaScript literals that a maker typed in the designer. Nothing is evaluated. */
export function readHandlerParameters({ functionName, parameters }: HandlerDefinition): unknown[] {
  try {
    return JSON5.parse<unknown[]>(`[${parameters}\n]`);
  } catch (cause) {
    const reason = (cause as Error).message.replace(/^JSON5: | at \d+:\d+$/g, "");
    throw new Error(`The parameters of ${functionName} are not a list of literals (${reason}): ${parameters}`, {
      cause,
    });
  }
}
