import { type FormOutline, readDefinition, type TableDefinition, type TableSchema } from "../../../runtime/door.js";
import { type ControlKind, type FormDefinition, type FormPart, readFlowXaml } from "../../../solution/door.js";
import type { AttributeDefinition } from "../../../testing/dataverse/door.js";
import type { Contents } from "../../sources/contents.js";

export type Evidence = Pick<Contents, "metadata" | "knowledge" | "processes">;

/** What a project's files say of a form that is not open. */
export interface DesignedForm {
  readonly table: string;
  readonly outline: FormOutline;
  /** If false, the real form has parts that the outline lacks. */
  readonly isWhole: boolean;
  columnBehind(control: string): string | undefined;
  /** A column of the form's table, unless its type is only a guess. */
  attributeOf(column: string): AttributeDefinition | undefined;
  /** A table of which all columns are known. */
  schemaOf(table: string): TableSchema | undefined;
}

/** By `AttributeTypeName`. Numbers are all compared alike. */
const TYPES_BY_NAME: [name: RegExp, type: string][] = [
  [/^(String|Memo)/, "string"],
  [/^(Lookup|Customer|Owner|PartyList)/, "lookup"],
  [/^(Picklist|State|Status)/, "optionset"],
  [/^MultiSelect/, "multiselectoptionset"],
  [/^Boolean/, "boolean"],
  [/^DateTime/, "datetime"],
  [/^(Integer|BigInt|Decimal|Double|Money)/, "number"],
];

const TYPES_BY_KIND: Partial<Record<ControlKind, string>> = {
  lookup: "lookup",
  partylist: "lookup",
  text: "string",
  multiline: "string",
  email: "string",
  url: "string",
  datetime: "datetime",
  choices: "multiselectoptionset",
  boolean: "boolean",
  decimal: "number",
  double: "number",
  money: "number",
};

export function designedForm(
  { table, isPartial }: Pick<FormPart, "table" | "isPartial">,
  { tabs, controls, hiddenColumns }: FormDefinition,
  evidence: Evidence,
): DesignedForm {
  const tableOf = (name: string): Evidence["metadata"][number] | undefined =>
    evidence.metadata.find(({ LogicalName }) => LogicalName === name);
  const attributeOf = (column: string): AttributeDefinition | undefined =>
    evidence.knowledge.get(table)?.inferredColumns.includes(column)
      ? undefined
      : tableOf(table)?.Attributes.find(({ LogicalName }) => LogicalName === column);
  const columns = [
    ...controls.flatMap(({ column }) => column ?? []),
    ...hiddenColumns,
    ...flowColumns(table, evidence),
  ];

  return {
    table,
    isWhole: !isPartial && tabs.length > 0,
    outline: {
      names: {
        column: [...new Set(columns)],
        control: controls.map(({ name }) => name),
        section: tabs.flatMap(({ sections }) => sections.map(({ name }) => name)),
        tab: tabs.map(({ name }) => name),
      },
      typeOf(column) {
        const attribute = attributeOf(column);
        if (!attribute) return TYPES_BY_KIND[controls.find((control) => control.column === column)?.kind ?? "unknown"];
        return TYPES_BY_NAME.find(([name]) =>
          name.test(attribute.AttributeTypeName?.Value ?? attribute.AttributeType),
        )?.[1];
      },
    },
    columnBehind: (control) => controls.find(({ name }) => name === control)?.column,
    attributeOf,
    schemaOf: (name) =>
      evidence.knowledge.get(name)?.isComplete ? readDefinition(tableOf(name) as TableDefinition) : undefined,
  };
}

function flowColumns(table: string, { processes }: Evidence): string[] {
  const flows = processes.filter(({ category }) => category === "businessProcessFlow");
  return flows.flatMap(({ xaml }) => {
    try {
      const stages = readFlowXaml(xaml).filter((stage) => stage.table === table);
      return stages.flatMap(({ steps }) => steps.flatMap(({ column }) => column ?? []));
    } catch {
      // A flow that cannot be read is no mistake in a handler's parameters.
      return [];
    }
  });
}
