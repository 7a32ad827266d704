import { existsSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { readVersioned } from "../files/checked-json.js";
import { toJsonFile, writeFiles } from "../files/write.js";
import { sortedBy } from "../order.js";
import { type CheckedForm, type Finding, FINDING_KINDS } from "./finding.js";

export const ACCEPTED_FILE = "formwright.accepted.json";
const VERSION = 1;

/** It has no line and no step, so that it outlasts edits around it. `form` is for the reader, and `id` counts. */
const entrySchema = z.strictObject({
  table: z.string(),
  form: z.string(),
  id: z.string(),
  kind: z.enum(FINDING_KINDS),
  problem: z.string(),
  file: z.string().optional(),
  code: z.string().optional(),
});
const fileSchema = z.strictObject({ formatVersion: z.literal(VERSION), findings: z.array(entrySchema) });

export type AcceptedFinding = z.output<typeof entrySchema>;

export interface Remainder {
  /** With the findings that are not accepted. */
  forms: CheckedForm[];
  accepted: number;
  /** How many accepted findings were not found again. */
  gone: number;
}

function toEntry({ table, name, id }: CheckedForm, { kind, problem, file, code }: Finding): AcceptedFinding {
  return { table, form: name, id, kind, problem, file, code };
}

function keyOf({ table, id, kind, problem, file, code }: AcceptedFinding): string {
  return JSON.stringify([table, id, file, kind, problem, code]);
}

export function readAccepted(folder: string): AcceptedFinding[] {
  const file = join(folder, ACCEPTED_FILE);
  return existsSync(file) ? readVersioned(file, VERSION, fileSchema).findings : [];
}

/** Accepts all that these forms have. `others` are the entries of tables that were not checked. */
export function writeAccepted(folder: string, forms: CheckedForm[], others: AcceptedFinding[]): AcceptedFinding[] {
  const entries = forms.flatMap((form) => form.findings.map((finding) => toEntry(form, finding)));
  const findings = sortedBy([...others, ...entries], keyOf);
  writeFiles(folder, new Map([[ACCEPTED_FILE, toJsonFile({ formatVersion: VERSION, findings })]]));
  return entries;
}

/** Each entry accepts one finding, so a mistake that is copied to another line is new. */
export function withoutAccepted(forms: CheckedForm[], entries: AcceptedFinding[]): Remainder {
  const unused = entries.map(keyOf);
  const isNew = (form: CheckedForm, finding: Finding): boolean => {
    const index = unused.indexOf(keyOf(toEntry(form, finding)));
    if (index >= 0) unused.splice(index, 1);
    return index < 0;
  };
  const remaining = forms.map((form) => ({ ...form, findings: form.findings.filter((item) => isNew(form, item)) }));
  return { forms: remaining, accepted: entries.length - unused.length, gone: unused.length };
}
