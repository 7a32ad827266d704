import { readFormXml } from "../../testing/files/form-xml.js";
import { readRibbonXml } from "../../testing/files/ribbon-xml.js";
import { readWith, shown } from "../files/read.js";
import type { Project } from "../project/project.js";

/** A function that a form or a ribbon calls by name. */
export interface Handler {
  functionName: string;
  library: string;
  /** The file that names it. */
  source: string;
}

export function readHandlers({ forms, ribbons }: Project): Handler[] {
  const ofForms = forms.flatMap(({ file }) =>
    readWith(file, readFormXml)
      .handlers.filter(({ enabled, internal }) => enabled && !internal)
      .map(({ functionName, library }) => ({ functionName, library, source: shown(file) })),
  );
  const ofRibbons = ribbons.flatMap(({ file }) =>
    readWith(file, readRibbonXml)
      // Ribbon tools load a further library by "calling" isNaN from it.
      .functions.filter(({ functionName }) => functionName !== "isNaN")
      .map(({ functionName, library }) => ({ functionName, library, source: shown(file) })),
  );
  return [...ofForms, ...ofRibbons];
}
