import type { Lookup, Table } from "../../dataverse/door.js";
import type { ControlDefinition } from "../../../solution/door.js";
import { findRelationship } from "../grids/load-grid.js";
import type { ControlState } from "../model/control-state.js";
import type { FormState } from "../model/form-state.js";
import { condition } from "./row-list.js";

/** The designer's "only show records where", which restricts nothing while the row that it depends on is unknown. */
export function relatedRowsFilter(form: FormState, { name, definition }: ControlState, table: Table): string {
  const relationship = definition.parameters.get("FilterRelationshipName");
  if (!relationship) return "";
  const refuse = (): never => form.notGiven(`the related rows filter of ${name} through ${relationship}`);
  const id = sourceId(form, definition) ?? refuse();
  if (id === "") return "";

  const toSource = findRelationship(form, table, relationship).toOne;
  if (toSource) return `<filter>${condition(toSource.ReferencingAttribute, "eq", id)}</filter>`;
  // Otherwise the source row points at the one to offer, as an account does at its primary contact.
  const source = form.backend?.findTable(definition.parameters.get("DependentAttributeType") ?? "") ?? refuse();
  const { ReferencingAttribute } = findRelationship(form, source, relationship).toOne ?? refuse();
  const link = `<link-entity name="${source.name}" from="${ReferencingAttribute}" to="${table.primaryId}">`;
  return `${link}<filter>${condition(source.primaryId, "eq", id)}</filter></link-entity>`;
}

/** Of the row in one of the form's lookups, or of the form's own. Empty while there is none. */
function sourceId(form: FormState, { parameters }: ControlDefinition): string | undefined {
  const [owner, column = ""] = parameters.get("DependentAttributeName")?.split(".") ?? [];
  const { table } = form.options;
  if (owner !== table) return parameters.get("DependentAttributeType") === table ? form.id : undefined;
  if (column === form.table?.primaryId) return form.id;
  const attribute = form.attributes.get(column);
  const [row] = [(attribute ? attribute.value : form.row[column]) ?? []].flat() as Lookup[];
  return row?.id ?? "";
}
