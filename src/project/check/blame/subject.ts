import type { FormPart, HandlerDefinition } from "../../../solution/door.js";
import type { Resource } from "../../build/resources.js";
import type { FormSetup } from "../../open/form-setup.js";
import type { Contents } from "../../sources/contents.js";
import type { WebResources } from "../../window/web-resources.js";

/** The form that is being checked, and what is known around it. */
export interface Subject {
  part: FormPart;
  setup: FormSetup;
  /** Those whose event can fire. */
  handlers: HandlerDefinition[];
  contents: Contents;
  resources: WebResources<Resource>;
  /** Whether the table's list is open in its place. */
  isHomeGrid: boolean;
  /** The libraries that the project lacks, of the command whose rules are running. */
  lacksOfCommand: string[];
}

export function prefixOf(name: string): string {
  return /^([a-z\d]+)_/i.exec(name)?.[1]?.toLowerCase() ?? "";
}

export function isInferred({ contents }: Subject, table: string, column: string): boolean {
  return contents.knowledge.get(table)?.inferredColumns.includes(column) ?? true;
}

/** Names code that the platform loads with the form and the project lacks. With `prefix`, that publisher's alone. */
export function absentCode({ part, setup, lacksOfCommand }: Subject, prefix?: string): string | undefined {
  const libraries = [...(setup.options.missingLibraries ?? []), ...lacksOfCommand].filter(
    (name) => !prefix || prefixOf(name) === prefix,
  );
  if (libraries.length > 0) return `${libraries.join(" or ")}, which the project lacks`;
  return part.isPartial ? "a library of the form's base, which the project lacks" : undefined;
}
