export const FINDING_KINDS = ["error", "warning", "missing-data", "not-simulated"] as const;

export type FindingKind = (typeof FINDING_KINDS)[number];

/** Where something was written. */
export interface Place {
  /** From the project's folder, or the web resource's name if it lies in a zip. */
  file: string;
  line?: number;
  /** The text of that line, by which a finding is known when lines move. */
  code?: string;
}

export interface Verdict {
  kind: FindingKind;
  problem: string;
  /** The likely cause, or the remedy. */
  cause?: string;
}

export interface Finding extends Verdict, Partial<Place> {
  /** Such as "New row, OnLoad". Absent for what needs no run. */
  step?: string;
}

export interface CheckedForm {
  table: string;
  name: string;
  id: string;
  findings: Finding[];
}

export function sentence(text: string): string {
  const line = text.trim().replace(/\s+/g, " ");
  return /[.?!]$/.test(line) ? line : `${line}.`;
}

export function describeFinding({ step, problem, cause }: Finding): string {
  return [step && `${step}:`, problem, cause].filter(Boolean).join(" ");
}

/** One finding for each problem at each place: the first of the gravest kind. */
export function withoutRepeats(findings: readonly Finding[]): Finding[] {
  const kept = new Map<string, Finding>();
  for (const finding of findings) {
    const key = JSON.stringify([finding.file, finding.line, finding.problem]);
    const earlier = kept.get(key);
    if (!earlier || (finding.kind === "error" && earlier.kind !== "error")) kept.set(key, finding);
  }
  return [...kept.values()];
}
