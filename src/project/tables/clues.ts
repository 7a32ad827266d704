import {
  columnTypeOf,
  type ControlDefinition,
  type MergedForm,
  type MergedSolutions,
  plainGuid,
  type ProcessPart,
  readFlowXaml,
} from "../../solution/door.js";
import { usualTarget } from "./platform-names.js";
import type { ColumnType } from "./stated-column.js";

/** What a form, a view or a relationship gives away of a table, or of one of its columns. */
export interface Clue {
  table: string;
  column?: string;
  type?: ColumnType;
  label?: string;
  /** A table that the column points at. */
  target?: string;
}

const DATE_OPERATOR = /^(on|today|tomorrow|yesterday|(on-or|last|next|this|olderthan|in-fiscal)-.*)$/;
const LOGICAL_NAME = /^[a-z][a-z\d_]*$/;

function controlClues(table: string, control: ControlDefinition, viewTables: Map<string, string>): Clue[] {
  const { column, kind, label, parameters } = control;
  if (!column) return [{ table: parameters.get("TargetEntityType") ?? table }];
  const target =
    viewTables.get(plainGuid(parameters.get("DefaultViewId"))) ??
    /entityname="(\w+)"/.exec(parameters.get("QuickForms") ?? "")?.[1];
  // A quick view has its own label, not that of its lookup.
  if (kind === "quickview") return [{ table, column, type: "lookup", target }];
  return [{ table, column, type: columnTypeOf(kind), target, label }];
}

function formClues({ table, definition }: MergedForm, viewTables: Map<string, string>): Clue[] {
  return [
    { table },
    ...definition.controls.flatMap((control) => controlClues(table, control, viewTables)),
    ...definition.hiddenColumns.map((column) => ({ table, column })),
  ];
}

function comparedType(operator = "", value = ""): ColumnType | undefined {
  if (DATE_OPERATOR.test(operator)) return "datetime";
  if (/-(user|business)/.test(operator) || /^\{?[\da-f-]{36}\}?$/i.test(value)) return "lookup";
  if (!/^-?\d+$/.test(value) || operator.endsWith("like")) return undefined;
  return /^(eq|ne|in|not-in)$/.test(operator) ? "choice" : "decimal";
}

function flowClues({ xaml }: ProcessPart): Clue[] {
  try {
    return readFlowXaml(xaml).flatMap(({ table, steps }) =>
      steps.map(({ column, kind, label }) => ({ table, column, type: columnTypeOf(kind), label })),
    );
  } catch {
    // The form that shows the flow reports what is wrong with it.
    return [];
  }
}

/** A process flow's own form shows another table's lookups, so a custom name on another table is a clue too. */
function targetsByName(clues: Clue[], relationships: MergedSolutions["relationships"]): Clue[] {
  const lookups = relationships
    .filter((item) => item.kind === "oneToMany")
    .filter(({ column }) => column.includes("_"));
  const custom = new Map(lookups.map(({ column, target }) => [column, target]));
  return clues
    .filter(({ type, target }) => type === "lookup" && !target)
    .map(({ table, column = "" }) => ({ table, column, target: usualTarget(column) ?? custom.get(column) }));
}

/** The surest clues come first. */
export function gatherClues({ relationships, views, processes }: MergedSolutions, forms: MergedForm[]): Clue[] {
  const viewTables = new Map(views.map(({ id, table }) => [id, table]));
  const shown = forms.flatMap((form) => formClues(form, viewTables));
  const clues: Clue[] = [
    ...relationships.flatMap((relationship): Clue[] => [
      { table: relationship.target },
      relationship.kind === "oneToMany"
        ? { table: relationship.table, column: relationship.column, type: "lookup" }
        : { table: relationship.table },
    ]),
    ...shown,
    ...processes.filter(({ category }) => category === "businessProcessFlow").flatMap(flowClues),
    ...views.flatMap(({ uses }) =>
      uses.map(({ table, column, target, operator, value }) => ({
        table,
        column,
        target,
        type: target ? "lookup" : comparedType(operator, value),
      })),
    ),
  ];
  const guesses = targetsByName(shown, relationships);
  const targets = [...clues, ...guesses].flatMap(({ target }): Clue[] => (target ? [{ table: target }] : []));
  return [...clues, ...guesses, ...targets].filter(
    ({ table, column = table }) => LOGICAL_NAME.test(table) && LOGICAL_NAME.test(column),
  );
}
