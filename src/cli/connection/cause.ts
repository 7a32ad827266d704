import { DataverseError } from "../../runtime/door.js";

/** The client's own error behind a service's one-line one, with the status and the code. */
export function causeOf(error: unknown): DataverseError | undefined {
  const { cause } = error as Error;
  return cause instanceof DataverseError ? cause : undefined;
}
