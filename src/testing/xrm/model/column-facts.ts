import type { Column } from "../../dataverse/door.js";
import { columnTypeOf, type ControlKind } from "../../../solution/door.js";
import type { FormColumn } from "../options.js";

export type ValueType = NonNullable<FormColumn["type"]>;

/** What is known of a column. Without metadata that may be little, and a script that asks for more is refused. */
export interface ColumnFacts extends Partial<Omit<Column, "type" | "required">> {
  name: string;
  type: ValueType | undefined;
  required: Column["required"];
  /** The type of a column whose value is not simulated. */
  contentType?: "file" | "image";
}

/** What the test says of a column wins over its metadata, and that over its control's class id. */
export function gatherFacts(
  name: string,
  metadata: Column | undefined,
  descriptions: readonly FormColumn[],
  kinds: readonly ControlKind[],
): ColumnFacts {
  const { type, targets, options, required } = Object.assign({}, ...descriptions) as Partial<FormColumn>;
  const implied = targets ? "lookup" : options ? "choice" : undefined;
  const drawn = kinds.map(columnTypeOf).find(Boolean);
  const levels = { true: "required", false: "none", recommended: "recommended" } as const;
  return {
    ...metadata,
    name,
    type: type ?? (metadata ? valueType(metadata) : (drawn ?? implied)),
    contentType: metadata?.type === "file" || metadata?.type === "image" ? metadata.type : undefined,
    targets: targets ?? metadata?.targets,
    options: options
      ? Object.entries(options).map(([value, label]) => ({ value: Number(value), label }))
      : metadata?.options,
    required: required === undefined ? (metadata?.required ?? "none") : levels[`${required}`],
  };
}

function valueType({ type }: Column): ValueType | undefined {
  if (type === "bigint") return "integer";
  if (type === "guid" || type === "entityname") return "text";
  return type === "file" || type === "image" || type === "other" ? undefined : type;
}

export function isLookup({ type }: ColumnFacts): boolean {
  return type === "lookup" || type === "partylist";
}
