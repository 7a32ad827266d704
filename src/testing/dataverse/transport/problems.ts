import type { LoggedRequest } from "../dataverse.js";
import { type Diagnosis, diagnosisOf } from "../diagnosis.js";
import { ServiceError } from "../errors.js";

/** A request, or a part of a batch, that failed for another reason than a fault which a test asked for. */
export type RequestProblem = Diagnosis & {
  /** The object that `org.requests` holds, if the request was logged. */
  readonly request: LoggedRequest;
  /** As in the reply, or in the error that `fetch` rejected with. */
  readonly message: string;
  /** Whether a form sent it for its own search or save, and not a script. */
  readonly isQuiet: boolean;
};

export type ProblemListener = (problem: RequestProblem) => void;

/** Tells listeners of each failure, whether or not its sender goes on to catch it. */
export class Problems {
  readonly #listeners = new Set<ProblemListener>();

  listen(listener: ProblemListener): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  /** An error that is not the service's, such as one from a test's own handler, is no problem of the request. */
  report(request: LoggedRequest, error: unknown, isQuiet: boolean): void {
    const diagnosis = diagnosisOf(error) ?? (error instanceof ServiceError ? { kind: "refused" as const } : undefined);
    if (!diagnosis) return;
    const problem = { ...diagnosis, request, message: (error as Error).message, isQuiet };
    for (const listener of this.#listeners) listener(problem);
  }
}
