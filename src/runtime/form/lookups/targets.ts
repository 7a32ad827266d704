import { targetOf } from "../../schema/names.js";
import { isLookup, type TableSchema } from "../../schema/table.js";
import { allowedTables } from "../columns.js";
import { describeTable } from "../platform-rows.js";

/**
 * The table of a lookup that can have no other. A script may have narrowed a customer to contacts, so what the control
 * allows does not settle it, unless the column is named after that table too.
 */
export function onlyTargetOf(attribute: Xrm.Attributes.Attribute): string | undefined {
  const [only, other] = allowedTables(attribute);
  return only && !other && attribute.getName().endsWith(`${only.replace(/^.*?_/, "")}id`) ? only : undefined;
}

/** The table to filter: the given one, or else the only one that the lookup allows. */
export function filteredTable(attribute: Xrm.Attributes.Attribute, given: string | undefined): string {
  const targets = allowedTables(attribute);
  const table = given ?? (targets.length === 1 ? targets[0] : undefined);
  if (table && table === (onlyTargetOf(attribute) ?? table)) return table;
  const problem = table ? `cannot point at ${table}` : "needs the option table";
  throw new Error(`${attribute.getName()} ${problem}. Its targets are ${targets.join(", ") || "not known"}`);
}

/** A filter for a table that is no target would restrict nothing. Where the control cannot tell, the app may. */
export async function checkTarget(
  formContext: Xrm.FormContext,
  attribute: Xrm.Attributes.Attribute,
  table: string,
): Promise<void> {
  if (allowedTables(attribute).includes(table)) return;
  const name = attribute.getName();
  const describe = async (): Promise<TableSchema> =>
    describeTable(Xrm, formContext.data.entity.getEntityName(), [name]);
  // This is only a check, so the filter does without an answer.
  const own = await describe().catch(() => undefined);
  const column = own?.columns[name];
  const targets = isLookup(column) ? Object.keys(column.lookup) : [];
  if (own && targets.length) targetOf(own, name, targets, table);
}
