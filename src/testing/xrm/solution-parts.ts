/** A business rule of the form's table. */
export interface BusinessRuleSource {
  name: string;
  /** The text or bytes of its XAML file. */
  xaml: string | Uint8Array;
  /** The one form that it is for. By default it is for every form. */
  formId?: string;
}

/** A stage of a process flow that is given in a few lines. */
export interface FlowStageSource {
  name: string;
  id?: string;
  /** By default the form's. */
  table?: string;
  /** What `getCategory().getValue()` gives. */
  category?: number;
  /** A column's name, or more. */
  steps?: readonly (string | { column: string; label?: string; required?: boolean })[];
}

/** A business process flow, from its XAML file or as a list of stages. */
export type FlowSource = {
  name: string;
  id?: string;
  /** The name or id of the stage that is active when the form opens. By default the first of the form's table. */
  activeStage?: string;
} & ({ xaml: string | Uint8Array } | { stages: readonly FlowStageSource[] });

/** A saved view of any table. */
export interface ViewSource {
  id: string;
  table: string;
  name: string;
  /** By default "public". These are the query types 0, 1, 2, 4 and 64. */
  type?: "public" | "advancedFind" | "associated" | "quickFind" | "lookup";
  /** Whether it is the table's default view of its type. */
  isDefault?: boolean;
  fetchXml: string;
  /** Without it, the view shows the columns that its query reads. */
  layoutXml?: string;
}

/** Another form of any table. The open one may be among them. */
export interface FormSource {
  id: string;
  table: string;
  name: string;
  /** By default "main". */
  type?: "main" | "quickCreate" | "quickView";
  /** Needed of a quick view form only. */
  formXml?: string | Uint8Array;
}

/** What differs from the made-up user, organisation and app. Each takes the client API's own property names. */
export interface FormSettings {
  /** For `userSettings`, such as `{ languageId: 1036 }`. */
  user?: Readonly<Record<string, unknown>>;
  /** For `organizationSettings`, such as `{ isAutoSaveEnabled: false }`. */
  organization?: Readonly<Record<string, unknown>>;
  /** For `getCurrentAppProperties`, such as `{ uniqueName: "fab_depots" }`. */
  app?: Readonly<Record<string, unknown>>;
  /** For `getCurrentAppSetting`, by the setting's name. */
  appSettings?: Readonly<Record<string, string | number | boolean>>;
}
