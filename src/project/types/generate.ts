import { shown } from "../files/read.js";
import { sortedBy } from "../order.js";
import { readIndex, type Snapshot } from "../snapshot/snapshot.js";
import { partialForms } from "../sources/read-forms.js";
import { type ModelSettings, type ReadForm, readModel } from "../sources/read-model.js";
import { suggestion } from "../suggestion.js";
import { withMetadataDocuments } from "./metadata-documents.js";
import { readTables, type TableModel, targetsOf } from "./table-model.js";
import { writeChoices } from "./write-choices.js";
import { columnsOf, writeForms } from "./write-forms.js";
import { writeOperations } from "./write-operations.js";
import { writeTables } from "./write-tables.js";

export interface Generated {
  /** By name within the project's `generated` folder. */
  files: Map<string, string>;
  counts: Record<"table" | "form" | "operation", number>;
  /** What the snapshot or the sources lack, so that the types are looser than they could be. */
  gaps: string[];
  /** Columns that a form has and its table lacks. */
  slips: string[];
}

export const GENERATED_FILES = ["choices.ts", "forms.ts", "operations.ts", "tables.ts"] as const;

const MOST_NAMES_SHOWN = 5;

function listed(names: string[]): string {
  const list = sortedBy([...new Set(names)], String);
  const more = list.length > MOST_NAMES_SHOWN ? ` and ${list.length - MOST_NAMES_SHOWN} more` : "";
  return list.slice(0, MOST_NAMES_SHOWN).join(", ") + more;
}

function findGaps(tables: readonly TableModel[], forms: readonly ReadForm[]): string[] {
  const names = new Set(tables.map(({ schema }) => schema.name));
  const withoutSet = tables.flatMap(({ schema, columns }) =>
    columns
      .filter(({ canCreate, canUpdate }) => canCreate || canUpdate)
      .flatMap(({ column }) => targetsOf(column))
      .filter((target) => !names.has(target) && !schema.sets?.[target]),
  );
  const withoutTable = forms.map(({ table }) => table).filter((table) => !names.has(table));
  const gap = (lacking: string[], sentence: (list: string) => string): string[] =>
    lacking.length ? [sentence(listed(lacking))] : [];
  return [
    ...gap(
      withoutTable,
      (list) => `The snapshot has no table for the forms of ${list}, so their lookups take any row.`,
    ),
    ...gap(
      withoutSet,
      (list) => `The snapshot has no entity set for ${list}, so a lookup to one costs a metadata request.`,
    ),
  ];
}

function findSlips({ table, file, definition }: ReadForm, tables: Snapshot["tables"]): string[] {
  const known = tables.find(({ LogicalName }) => LogicalName === table)?.Attributes.map((item) => item.LogicalName);
  if (!known) return [];
  const [first, ...rest] = columnsOf(definition).filter((column) => !known.includes(column));
  const more = rest.length ? ` It also lacks ${listed(rest)}.` : "";
  return first
    ? [`${shown(file)}: the snapshot's ${table} has no column ${first}. ${suggestion(first, known)}${more}`]
    : [];
}

export function generateTypes(project: ModelSettings): Generated {
  const { metadata, forms, sources } = readModel(project);
  const snapshot = withMetadataDocuments({ tables: metadata, ...readIndex(project.metadata) }, project.metadata);
  const tables = readTables(snapshot);
  const texts: Record<(typeof GENERATED_FILES)[number], string> = {
    "choices.ts": writeChoices(tables),
    "forms.ts": writeForms(forms, tables),
    "operations.ts": writeOperations(snapshot),
    "tables.ts": writeTables(tables),
  };
  return {
    files: new Map(Object.entries(texts)),
    counts: { table: tables.length, form: forms.length, operation: snapshot.operations.length },
    gaps: [...sources.problems.map(({ message }) => message), ...findGaps(tables, forms), ...partialForms(forms)],
    slips: forms.filter(({ source }) => !source).flatMap((form) => findSlips(form, snapshot.tables)),
  };
}
