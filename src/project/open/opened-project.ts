import type { Dataverse, DataverseOptions, EntityDefinition } from "../../testing/dataverse/door.js";
import type { FormOptions, MockForm } from "../../testing/xrm/door.js";

/** A mock form whose scripts have a window of their own. */
export interface ProjectForm extends MockForm {
  /** The scripts' globals are its properties. */
  readonly window: Window & Record<string, unknown>;
}

/** What the project knows better than a spec does. */
type FromProject = "table" | "formXml" | "scripts" | "org" | "roles";

export interface OpenFormOptions extends Omit<FormOptions, FromProject> {
  /** The form's name or id. By default the table's first main form that has handlers, or else its first. */
  form?: string;
  /** By default a new one from `createDataverse()`. */
  org?: Dataverse;
  /** The names of the user's security roles. By default the config's. */
  roles?: readonly string[];
  /** The user's language, such as 1036. By default the config's. The labels of `org` follow it, as its user's roles do. */
  language?: number;
  /** Runs before the scripts load: the place to answer a dialog of OnLoad, or to put something in the window. */
  beforeLoad?(form: ProjectForm): void | Promise<void>;
}

export interface ProjectDataverseOptions extends Omit<DataverseOptions, "metadata"> {
  /** Gives each table without rows the made-up ones that the preview shows. */
  madeUpRows?: boolean;
}

export interface ListedForm {
  table: string;
  name: string;
  /** Bare and in lower case. */
  id: string;
  type: "main" | "quickCreate";
}

export interface OpenedProject {
  /** `EntityDefinitions` replies, as `createDataverse` takes them. */
  readonly metadata: EntityDefinition[];
  readonly forms: ListedForm[];
  /** What is broken in the project's solutions. The rest of them has been read. */
  readonly problems: string[];
  /** A new organisation with the project's tables and custom APIs, and by default its sample rows. */
  createDataverse(options?: ProjectDataverseOptions): Dataverse;
  /** A new form in a new window, whose scripts and OnLoad have run. */
  openForm(table: string, options?: OpenFormOptions): Promise<ProjectForm>;
}
