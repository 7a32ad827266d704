import type { WebResourceType } from "./web-resource-types.js";

export interface Publisher {
  name: string;
  displayName?: string;
  prefix: string;
  optionPrefix?: number;
}

export interface SolutionIdentity {
  name: string;
  displayName?: string;
  description?: string;
  version: string;
  language: number;
  packageVersion: string;
}

export interface WebResource {
  name: string;
  /** Bare and in lower case. Given for one that exists under another id than its name gives. */
  id?: string;
  type: WebResourceType;
  displayName?: string;
  description?: string;
  language?: number;
  /** Whether it is available offline and on mobile. Unset, an existing one keeps what a maker chose. */
  offline?: boolean;
  dependencies: string[];
  /** The languages of its dependencies, where they are known. */
  dependencyLanguages?: ReadonlyMap<string, number | undefined>;
  content: Uint8Array;
}

/** All that goes into a solution's files. */
export interface SolutionToPack {
  project: { publisher: Publisher; solution: SolutionIdentity };
  resources: WebResource[];
}
