import type { EntityDefinition, Lookup } from "../testing/dataverse/door.js";
import type { FormOptions } from "../testing/xrm/door.js";

/** Where the page finds things on the server. The scripts use only `api` and `webResources`. */
export const PATHS = {
  api: "/api/",
  webResources: "/WebResources/",
  /** Before `api`, for the form's own searches and saves, which are never delayed or failed. */
  ownRequests: "/preview/own",
  /** Before `api`, for what scripts ask of the offline store, which needs no network. */
  storeRequests: "/preview/store",
  project: "/preview/project",
  form: "/preview/form",
  user: "/preview/user",
  events: "/preview/events",
  network: "/preview/network",
  rows: "/preview/rows",
  stack: "/preview/stack",
  frameWatch: "/preview/frame-watch.js",
} as const;

/** A frame tells the page of an error by this event, whose detail is a `FrameProblem`. */
export const FRAME_PROBLEM_EVENT = "formwright:frame-problem";

export interface FrameProblem {
  /** The path of the frame's page. */
  page: string;
  problem: unknown;
}

export const MAX_LATENCY = 60_000;
export const MAX_EXCHANGES = 200;

export const FAULTS = {
  "500": "500 Server error",
  "403": "403 No privilege",
  "429": "429 Too many requests",
  "503": "503 Unavailable",
  lost: "Connection lost",
} as const;

/** What happens to the scripts' requests. */
export interface Network {
  /** In milliseconds. */
  latency: number;
  failNext: boolean;
  fault: keyof typeof FAULTS;
  /** Whether forms open as in the mobile app, with an offline store and no network. */
  offline: boolean;
}

export interface Status {
  /** The id of the latest build that succeeded. */
  build: string | undefined;
  errors: string[];
  /** Whether the errors were found after their build had started to run. */
  isLate?: boolean;
  warnings: string[];
  network: Network;
}

export interface ProjectForm {
  table: string;
  /** What stands for it in an address: its file from the project's folder, or its id if a solution holds it. */
  key: string;
  id: string;
  /** In the user's language. */
  name: string;
  /** In the project's language, so that an address which has it outlasts a switch of the user's. */
  listedName: string;
  type: "main" | "quickCreate";
  /** Whether it has handlers. */
  scripted: boolean;
  /** Whether it is only a difference from a form that the project lacks. */
  isPartial: boolean;
}

/** What can be switched about the user. */
export interface UserSettings {
  roles: readonly string[];
  language: number;
}

/** A build that succeeded, as every page needs it. */
export interface ProjectView {
  build: string;
  name: string;
  user: Required<Lookup> & UserSettings;
  /** Those that the project knows of. */
  roles: string[];
  metadata: readonly EntityDefinition[];
  /** The tables that have no sample rows, and so were given some. */
  madeUpTables: string[];
  /** Main forms before quick create forms, and of each those with handlers first. */
  forms: ProjectForm[];
  webResources: { name: string; type: string }[];
}

/** What it takes to open one form, or a page without one. */
export interface FormOpening {
  options: FormOptions & { ribbonXml: string[] };
  /** The scripts to load, each after those that it depends on. */
  scripts: string[];
  /** What the form, its ribbons or those scripts name, and the project lacks. */
  missing: string[];
}

export interface Opening {
  /** Absent until a build has succeeded. */
  project?: ProjectView;
  status: Status;
  /** The id of the latest request before the page opened. */
  lastExchange: number;
}

/** A request to the Web API with its reply. It is sent when the request comes in, and again when it ends. */
export interface Exchange {
  id: number;
  sender: "script" | "form";
  method: string;
  /** From the root, and encoded as it was sent. */
  path: string;
  body: string;
  status?: number | "lost" | "aborted";
  reply?: string;
  milliseconds?: number;
  /** What the simulation could not do. A script may swallow the reply, so the page shows this as an error. */
  gap?: string;
}

/** An error's stack, with the user's own files and lines. */
export interface TracedStack {
  stack: string;
  /** The innermost of them, such as `src/account.ts:11`. */
  place?: string;
}
