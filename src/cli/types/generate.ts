import { readFormXml } from "../../testing/files/form-xml.js";
import { readWith } from "../files/read.js";
import type { Project } from "../project/project.js";
import { readSnapshot } from "../project/snapshot.js";
import { withMetadataDocuments } from "./metadata-documents.js";
import { readTables } from "./table-model.js";
import { writeChoices } from "./write-choices.js";
import { writeForms } from "./write-forms.js";
import { writeOperations } from "./write-operations.js";
import { writeTables } from "./write-tables.js";

export interface Generated {
  /** By name within the project's `generated` folder. */
  files: Map<string, string>;
  counts: Record<"table" | "form" | "operation", number>;
  /** What the snapshot lacks, so that the types are looser than they could be. */
  warnings: string[];
}

export function generateTypes(project: Pick<Project, "metadata" | "forms">): Generated {
  const snapshot = withMetadataDocuments(readSnapshot(project.metadata), project.metadata);
  const tables = readTables(snapshot);
  const forms = project.forms.map((form) => ({ ...form, definition: readWith(form.file, readFormXml) }));
  const missing = forms.map(({ table }) => table).filter((name) => !tables.some(({ schema }) => schema.name === name));
  return {
    files: new Map([
      ["choices.ts", writeChoices(tables)],
      ["forms.ts", writeForms(forms, tables)],
      ["operations.ts", writeOperations(snapshot)],
      ["tables.ts", writeTables(tables)],
    ]),
    counts: { table: tables.length, form: forms.length, operation: snapshot.operations.length },
    warnings: [...new Set(missing)].map(
      (name) => `The snapshot has no table ${name}, so its forms know neither lookup targets nor options.`,
    ),
  };
}
