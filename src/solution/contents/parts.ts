import type { Publisher } from "../package/solution.js";
import type { WebResourceType } from "../package/web-resource-types.js";

/** One exported zip, or one unpacked solution's folder. */
export interface SolutionSource {
  path: string;
  isZip: boolean;
  /** The solution's unique name. */
  name: string;
  displayName: string;
  version: string;
  isManaged: boolean;
  language: number;
  publisher: Publisher;
  /** The unique names of the solutions that its manifest says it builds on. */
  requires: string[];
}

/** Where a part was read. */
export interface Origin {
  /** Within a zip, the zip's path and then the entry's: `/crm/Depots.zip/customizations.xml`. */
  file: string;
  /** Absent for a file that a project's config names itself. */
  source?: SolutionSource;
}

/** A file that could not be read, or a part of one. */
export interface Problem {
  file: string;
  line?: number;
  /** A whole sentence, which names the file and the line too. */
  message: string;
}

/** The origin is that of the form's topmost layer. */
export interface FormPart extends Origin {
  table: string;
  name: string;
  /** Bare and in lower case. */
  id: string;
  type: "main" | "quickCreate";
  /** Set for a form that a maker has deactivated. */
  isInactive?: boolean;
  /** As `readFormXml` takes it: differences are merged over their base, and removed parts are gone. */
  xml: string;
  /** Whether it is only a difference from a form that is not there. */
  isPartial: boolean;
  /** Every copy of the form, the base first. */
  layers: Origin[];
}

export interface RibbonPart extends Origin {
  /** Empty for the application's ribbon. */
  table: string;
  xml: string;
}

export interface ViewPart extends Origin {
  table: string;
  name: string;
  /** Bare and in lower case. */
  id: string;
  type: "public" | "advancedFind" | "associated" | "quickFind" | "lookup" | "other";
  /** Whether it is the table's default view of that type. */
  isDefault: boolean;
  fetchXml?: string;
  layoutXml?: string;
  /** The columns that it shows. One of a linked table is `alias.column`. */
  columns: { name: string; width?: number }[];
  /** The columns that a search compares with the typed text. */
  findColumns: string[];
  /** The values that its filter asks of the table's own columns, as text. */
  wanted: Record<string, string>;
}

export interface WebResourcePart extends Origin {
  name: string;
  /** Bare and in lower case. */
  id?: string;
  type: WebResourceType;
  displayName?: string;
  description?: string;
  language?: number;
  /** Whether it is available offline. */
  offline?: boolean;
  dependencies: string[];
  /** The columns that a script depends on. */
  columns?: { table: string; column: string }[];
  /** Absent when the solution lists it and its file is built elsewhere. */
  content?: Uint8Array;
}

/** A business rule or a business process flow. */
export interface ProcessPart extends Origin {
  category: "businessRule" | "businessProcessFlow";
  table: string;
  name: string;
  /** For a flow, the logical name of the table that holds its instances. */
  uniqueName?: string;
  /** Bare and in lower case. */
  id: string;
  isActive: boolean;
  /** Where a rule runs: on every form and in the service, on every form, or on the form `formId`. */
  scope: "table" | "allForms" | "form";
  formId?: string;
  xaml: string;
}

export interface EnvironmentVariablePart extends Origin {
  schemaName: string;
  displayName: string;
  /** The value of the definition's `type` column, such as 100000000 for text. */
  type: number;
  defaultValue?: string;
  value?: string;
}
