import {
  columnOf,
  readWhere,
  requireFilterOptions,
  requirePart,
  type TableSchema,
  targetOf,
  tierColumns,
  tierInputs,
} from "../../../runtime/door.js";
import type { DesignedForm } from "./designed-form.js";

/** It is a mistake unless the environment has a process flow that the project does not know of. */
export class LikelyMistake extends Error {}

/** Ends the look at a `where` that leads to a table of which too little is known. */
class UnknownTable extends Error {}

/** Throws the first mistake in the options of `filterLookupsOnLoad`. */
export function verifyFilter(given: unknown, form: DesignedForm): void {
  const { control, table, tiers = [], where, triggeringAttributes = [] } = requireFilterOptions(given);
  const inputs = [...tierInputs(tiers), ...triggeringAttributes];
  const column = form.columnBehind(control) ?? control.replace("header_process_", "");
  if (inputs.includes(column)) throw new Error(`${control} cannot be filtered by its own value`);
  if ((form.outline.typeOf(column) ?? "lookup") !== "lookup") throw new Error(`${control} is not a lookup`);

  const filtered = filteredTable(column, table, form);
  if (filtered) {
    for (const name of tierColumns(tiers)) columnOf(filtered, name);
    if (where) verifyWhere(where, filtered, form);
  }
  const mustBeOnForm = control.startsWith("header_process_") ? inputs : [column, ...inputs];
  if (form.isWhole) for (const name of mustBeOnForm) requireOnForm(name, form);
}

function requireOnForm(column: string, form: DesignedForm): void {
  if (!form.outline.names.column.includes(column) && form.attributeOf(column)) {
    throw new LikelyMistake(`${column} is not on the form, unless a process flow brings it`);
  }
  requirePart(form.outline, "column", column);
}

function filteredTable(column: string, given: string | undefined, form: DesignedForm): TableSchema | undefined {
  const targets = form.attributeOf(column)?.Targets ?? [];
  const own = form.schemaOf(form.table);
  if (given && own && targets.length > 0) targetOf(own, column, targets, given);
  // Of several targets, a script may leave the control only one.
  const table = given ?? (targets.length === 1 ? targets[0] : undefined);
  return table === undefined ? undefined : form.schemaOf(table);
}

function verifyWhere(where: unknown, table: TableSchema, form: DesignedForm): void {
  const findTable = (name: string): TableSchema => {
    const schema = form.schemaOf(name);
    if (!schema) throw new UnknownTable();
    return schema;
  };
  try {
    readWhere(where, { table, findTable });
  } catch (error) {
    if (!(error instanceof UnknownTable)) throw error;
  }
}
