import { parse } from "node:path";
import {
  decodeText,
  type EnvironmentVariablePart,
  type FormPart,
  idOf,
  type Problem,
  type ProcessPart,
  readFormXml,
  type RibbonPart,
  type SolutionSource,
  type ViewPart,
  type WebResourcePart,
} from "../../solution/door.js";
import type { EntityDefinition, Row } from "../../testing/dataverse/door.js";
import { readWith } from "../files/read.js";
import type { Project } from "../project.js";
import { readRows } from "../snapshot/rows.js";
import { readSnapshot } from "../snapshot/snapshot.js";

/** How well a table is known. */
export interface TableKnowledge {
  /**
   * - `metadata`: from the project's metadata folder.
   * - `solution`: a solution defines it whole.
   * - `standard`: our short definition of a standard table, with what the solutions add.
   * - `inferred`: only what the solutions add, and what forms, views and relationships give away.
   */
  from: "metadata" | "solution" | "standard" | "inferred";
  /** If false, the real table has columns and relationships that this one lacks. */
  isComplete: boolean;
  /** Columns that nothing defines. Their types are guesses, and their options and targets may be unknown. */
  inferredColumns: string[];
}

/** All that a project has, from its `sources` and from the files that its config names. Every path is absolute. */
export interface Contents {
  solutions: SolutionSource[];
  /** As `createDataverse` takes it. An inferred table or column also has `IsInferred: true`. */
  metadata: EntityDefinition[];
  /** By logical name, for each table of `metadata`. */
  knowledge: Map<string, TableKnowledge>;
  /** The config's forms in their order, then those of the sources by table and name. */
  forms: FormPart[];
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

function readListedForm({ table, file }: Project["forms"][number]): FormPart {
  const { id = idOf(`${table} ${parse(file).name}`), name = parse(file).name } = readWith(file, readFormXml);
  const xml = readWith(file, decodeText);
  return { table, name, id, type: "main", xml, isPartial: false, file, layers: [{ file }] };
}

export function readContents(project: Project): Contents {
  const metadata = readSnapshot(project.metadata).tables;
  return {
    solutions: [],
    metadata,
    knowledge: new Map(
      metadata.map(({ LogicalName }) => [LogicalName, { from: "metadata", isComplete: true, inferredColumns: [] }]),
    ),
    forms: project.forms.map(readListedForm),
    ribbons: project.ribbons.map(({ table, file }) => ({ table, file, xml: readWith(file, decodeText) })),
    views: [],
    webResources: [],
    processes: [],
    environmentVariables: [],
    roles: [],
    customApis: [],
    rows: readRows(project),
    watchFiles: [],
    problems: [],
  };
}
