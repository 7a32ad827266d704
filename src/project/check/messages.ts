import type { HandlerDefinition } from "../../solution/door.js";
import type { Resource } from "../build/resources.js";
import type { CustomApiBundle } from "../open/custom-apis.js";
import type { ProjectUser } from "../open/form-setup.js";
import type { Contents } from "../sources/contents.js";
import type { Finding } from "./finding.js";

/** What a runner is sent first. */
export interface RunnerSetup {
  contents: Contents;
  resources: Resource[];
  apis: CustomApiBundle | undefined;
  /** Each checks the stored row. The first also checks a new one. */
  users: ProjectUser[];
}

export interface FormJob {
  /** In `contents.forms`. */
  index: number;
  /** Those whose event can fire. */
  handlers: HandlerDefinition[];
}

export type RunnerMessage =
  | { step: string }
  | { finding: Finding }
  /** A runner that a script has filled with garbage is spent. */
  | { done: true; isSpent: boolean }
  /** A mistake in the project, such as a sample row that does not fit. */
  | { refusal: string };

export const STOPPED = "The script was stopped: it loops for ever, or takes too much time or memory.";
