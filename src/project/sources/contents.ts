import {
  decodeText,
  type EnvironmentVariablePart,
  type FormPart,
  type Problem,
  type ProcessPart,
  type RibbonPart,
  type SolutionSource,
  type ViewPart,
  type WebResourcePart,
} from "../../solution/door.js";
import type { EntityDefinition, Row } from "../../testing/dataverse/door.js";
import { readWith } from "../files/read.js";
import type { Project } from "../project.js";
import { readRows } from "../snapshot/rows.js";
import type { TableKnowledge } from "../tables/define-tables.js";
import { readModel } from "./read-model.js";
import { labelLanguage } from "./read-sources.js";

export type { TableKnowledge };

/** All that a project has, from its `sources` and from the files that its config names. Every path is absolute. */
export interface Contents {
  solutions: SolutionSource[];
  /** As `createDataverse` takes it. An inferred table or column also has `IsInferred: true`. */
  metadata: EntityDefinition[];
  /** By logical name, for each table of `metadata`. */
  knowledge: Map<string, TableKnowledge>;
  /** The config's forms in their order, then those of the sources by table and name. */
  forms: FormPart[];
  /** They open only within another form. */
  quickViewForms: Pick<FormPart, "table" | "name" | "id" | "xml">[];
  ribbons: RibbonPart[];
  views: ViewPart[];
  /** Those of the sources. A build's `resources` has them too, but for those that the project replaces. */
  webResources: WebResourcePart[];
  processes: ProcessPart[];
  environmentVariables: EnvironmentVariablePart[];
  /** The names of the solutions' security roles. */
  roles: string[];
  /** The unique names of the solutions' custom APIs and actions. */
  customApis: string[];
  /** The project's own sample rows, by table. */
  rows: Record<string, Row[]>;
  /** The files and folders of the sources whose change calls for reading again. */
  watchFiles: string[];
  /** What is broken in the sources. A mistake in a file that the config names is thrown instead. */
  problems: Problem[];
}

/** `language` is that of the labels, for a user whose own is not the project's. */
export function readContents(project: Project, language = labelLanguage(project)): Contents {
  const settings = language === labelLanguage(project) ? project : { ...project, language };
  const { metadata, knowledge, forms, quickViewForms, sources } = readModel(settings);
  const { webResources, processes, environmentVariables, roles, customApis, watchFiles, problems } = sources;
  const listed = project.ribbons.map(({ table, file }) => ({ table, file, xml: readWith(file, decodeText) }));
  return {
    solutions: sources.sources,
    metadata,
    knowledge,
    forms: forms.map(({ definition, ...form }) => form),
    quickViewForms: quickViewForms.map(({ table, name, id, xml }) => ({ table, name, id, xml })),
    // A listed ribbon may be a solution's own file.
    ribbons: [...sources.ribbons.filter(({ file }) => !listed.some((ribbon) => ribbon.file === file)), ...listed],
    views: sources.views.map(({ uses, ...view }) => view),
    webResources,
    processes,
    environmentVariables,
    roles,
    customApis,
    rows: readRows(project),
    watchFiles,
    problems,
  };
}
