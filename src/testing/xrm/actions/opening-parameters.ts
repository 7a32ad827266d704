import type { Row } from "../../dataverse/door.js";
import type { ColumnFacts } from "../model/column-facts.js";
import type { FormState } from "../model/form-state.js";

/** A parameter that has a column's name sets it on a new row. A lookup's has `name` and `type` after it too. */
export function openingValues({ id, options: { parameters = {} }, attributes }: FormState): Row {
  const given = [...attributes.values()].filter(({ name }) => id === "" && Object.hasOwn(parameters, name));
  return Object.fromEntries(given.map(({ name, facts }) => [name, readParameter(facts, parameters)]));
}

function readParameter({ name, type, targets }: ColumnFacts, parameters: Readonly<Row>): unknown {
  const value = parameters[name];
  switch (type) {
    case "lookup":
      return { id: value, name: parameters[`${name}name`], entityType: parameters[`${name}type`] ?? targets?.[0] };
    case "boolean":
      return /^(true|1)$/i.test(String(value));
    case "choices":
      return String(value).match(/\d+/g)?.map(Number);
    case "choice":
    case "integer":
    case "decimal":
    case "double":
    case "money":
      return Number(value);
    default:
      return value;
  }
}
