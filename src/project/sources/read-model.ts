import type { FormDefinition, FormPart, MergedForm } from "../../solution/door.js";
import type { Project } from "../project.js";
import { readTableFiles } from "../snapshot/snapshot.js";
import { defineTables, type Tables } from "../tables/define-tables.js";
import { relabelled } from "../tables/labels.js";
import { withNeededColumns } from "./needed-columns.js";
import { readForms } from "./read-forms.js";
import { labelLanguages, readSources, type Sources, type SourceSettings } from "./read-sources.js";

export type ModelSettings = Pick<Project, "metadata" | "forms"> & SourceSettings;

export type ReadForm = FormPart & { definition: FormDefinition };

/** A project's tables and forms, from wherever it has them. */
export interface Model extends Tables {
  sources: Sources;
  forms: ReadForm[];
  quickViewForms: MergedForm[];
}

export function readModel(settings: ModelSettings): Model {
  const languages = labelLanguages(settings);
  const files = readTableFiles(settings.metadata);
  const sources = readSources(settings);
  const forms = withNeededColumns(readForms(settings.forms, sources.forms, languages), sources.webResources);
  // Pulled metadata comes in the language of whoever pulled it, which stays unless the config names one.
  for (const file of settings.language ? files.values() : []) file.table = relabelled(file.table, languages);
  return {
    ...defineTables({ solutions: sources, forms, files, languages }),
    sources,
    forms: forms.filter((form): form is ReadForm => form.type !== "quickView"),
    quickViewForms: forms.filter(({ type }) => type === "quickView"),
  };
}
