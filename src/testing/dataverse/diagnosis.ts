/** Something that a request names and the organisation lacks. A real one may well have it. */
export interface Missing {
  readonly what: "table" | "column" | "relationship" | "row";
  /** A table's logical name or entity set, a column's logical name, a navigation property, or a row's id or key. */
  readonly name: string;
  /** The table of that column, relationship or row. */
  readonly table?: string;
}

/** Why a request failed. Only one that is "refused" would surely fail against the real service too. */
export type Diagnosis =
  { readonly kind: "refused" | "not-simulated" } | { readonly kind: "missing"; readonly missing: Missing };

/** Beside the errors and not on them, since tests compare those. */
const diagnoses = new WeakMap<object, Diagnosis>();

export function diagnosed<Failure extends Error>(error: Failure, diagnosis: Diagnosis): Failure {
  diagnoses.set(error, diagnosis);
  return error;
}

export function lacking<Failure extends Error>(error: Failure, missing: Missing): Failure {
  return diagnosed(error, { kind: "missing", missing });
}

export function diagnosisOf(error: unknown): Diagnosis | undefined {
  return diagnoses.get(error as object);
}
