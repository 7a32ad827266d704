import {
  type CheckedForm,
  describeFinding,
  type Finding,
  FINDING_KINDS,
  type FindingKind,
  type Remainder,
  sortedBy,
} from "../project/door.js";

const FORMS_NAMED = 3;

/** A finding with every form that has it. */
interface Shared {
  finding: Finding;
  forms: string[];
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 || noun.includes("-") ? "" : "s"}`;
}

function share(forms: CheckedForm[]): Shared[] {
  const shared = new Map<string, Shared>();
  for (const { table, name, findings } of forms) {
    for (const finding of findings) {
      const key = JSON.stringify([finding.kind, finding.file, finding.line, finding.problem]);
      if (!shared.has(key)) shared.set(key, { finding, forms: [] });
      shared.get(key)!.forms.push(`${table} "${name}"`);
    }
  }
  return [...shared.values()];
}

function linesOf({ finding, forms }: Shared): string[] {
  const { kind, file, line, problem, cause, step } = finding;
  // An error names every form, since each has to be mended or tried.
  const named = kind === "error" ? forms : forms.slice(0, FORMS_NAMED);
  const more = forms.length > named.length ? ` and ${forms.length - named.length} more` : "";
  const details = [cause, `On ${named.join(", ")}${more}${step ? `. ${step}` : ""}.`];
  const place = line ? `${file}:${line}: ` : "";
  return [`  ${place}${kind}: ${problem}`, ...details.flatMap((detail) => (detail ? `      ${detail}` : []))];
}

/** By script, and within each the gravest first. Scripts with errors come last, where the eye falls. */
export function findingLines(forms: CheckedForm[]): string[] {
  const all = share(forms);
  const rank = ({ finding }: Shared): number => FINDING_KINDS.indexOf(finding.kind);
  const groups = [...new Set(all.map(({ finding }) => finding.file))].map((file) => ({
    file,
    items: all
      .filter(({ finding }) => finding.file === file)
      .sort((first, second) => rank(first) - rank(second) || (first.finding.line ?? 0) - (second.finding.line ?? 0)),
  }));
  return sortedBy(groups, ({ file = "", items }) => `${Number(rank(items[0]!) === 0)}${file}`).flatMap(
    ({ file, items }) => [file ?? "Not in a script", ...items.flatMap(linesOf), ""],
  );
}

export function countsLine({ forms, accepted }: Remainder): string {
  const findings = forms.flatMap((form) => form.findings);
  const count = (kind: FindingKind): string => counted(findings.filter((item) => item.kind === kind).length, kind);
  const counts = [...FINDING_KINDS.map(count), ...(accepted > 0 ? [`${accepted} accepted`] : [])];
  return `Checked ${counted(forms.length, "form")}: ${counts.join(", ")}`;
}

export function toJson(forms: CheckedForm[]): string {
  const plain = forms.map(({ table, name, id, findings }) => ({
    table,
    name,
    id,
    findings: findings.map((item) => ({
      kind: item.kind,
      message: describeFinding(item),
      file: item.file,
      line: item.line,
    })),
  }));
  return JSON.stringify({ forms: plain }, null, 2);
}
