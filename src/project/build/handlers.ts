import { readFormXml, readRibbonXml, type RibbonDefinition } from "../../solution/door.js";
import { readWith, shown } from "../files/read.js";
import type { Project } from "../project.js";

/** A function that a form or a ribbon calls by name. */
export interface Handler {
  functionName: string;
  library: string;
  /** The file that names it. */
  source: string;
}

export type Ribbon = Project["ribbons"][number] & RibbonDefinition;

export function readRibbons({ ribbons }: Project): Ribbon[] {
  return ribbons.map((ribbon) => ({ ...ribbon, ...readWith(ribbon.file, readRibbonXml) }));
}

export function readFormHandlers({ forms }: Project): Handler[] {
  return forms.flatMap(({ file }) =>
    readWith(file, readFormXml)
      .handlers.filter(({ enabled, internal }) => enabled && !internal)
      .map(({ functionName, library }) => ({ functionName, library, source: shown(file) })),
  );
}

export function ribbonHandlers({ file, functions }: Ribbon): Handler[] {
  // Ribbon tools load a further library by "calling" isNaN from it.
  const called = functions.filter(({ functionName }) => functionName !== "isNaN");
  return called.map(({ functionName, library }) => ({ functionName, library, source: shown(file) }));
}
