import { isODataFormattable, toWireValue, type ODataFormattable } from "./entity-reference.js";
import { withGetters } from "./getters.js";
import { checkDepth, isDate, isObject, show, type JsonObject } from "./objects.js";

/** A copy of `data` in which every `ODataFormattable`, at any depth, has its wire form. */
export function prepareForOData(data: object): Record<string, unknown> {
  return prepareData(data);
}

/** Is told of each object in the data, with its copy and the way to it, such as `contacts[0].`. */
type RowListener = (given: JsonObject, copy: JsonObject, prefix: string) => void;

export function prepareData(data: object, onRow?: RowListener): JsonObject {
  if (!isObject(data)) throw new Error(`The data must be an object, not ${show(data)}`);
  return prepareObject(data, "", [data], onRow);
}

function prepareObject(data: JsonObject, prefix: string, ancestors: unknown[], onRow?: RowListener): JsonObject {
  const prepared = new Map<string, unknown>();
  for (const [name, value] of Object.entries(withGetters(data))) {
    const path = prefix + name;
    const keyFor = (item: ODataFormattable): string => item.getODataPropertyName(name.replace(/@odata\.bind$/, ""));
    if (isODataFormattable(value)) {
      prepared.set(keyFor(value), toWireValue(value, path));
    } else if (Array.isArray(value) && value.some(isODataFormattable)) {
      // Rows to bind and rows to insert can share a collection. They travel under two keys.
      value.forEach((item: unknown, index) => {
        const [key, wire] = isODataFormattable(item)
          ? [keyFor(item), toWireValue(item, `${path}[${index}]`)]
          : [name, prepareValue(item, `${path}[${index}]`, ancestors, onRow)];
        const items = (prepared.get(key) ?? []) as unknown[];
        items.push(wire);
        prepared.set(key, items);
      });
    } else {
      prepared.set(name, prepareValue(value, path, ancestors, onRow));
    }
  }
  const copy = Object.fromEntries(prepared);
  onRow?.(data, copy, prefix);
  return copy;
}

function prepareValue(value: unknown, path: string, ancestors: unknown[], onRow?: RowListener): unknown {
  // JSON would turn these into null, and so clear the column.
  if ((typeof value === "number" || isDate(value)) && !Number.isFinite(Number(value))) {
    throw new Error(`${path} cannot take ${show(value)}`);
  }
  if (typeof value !== "object" || value === null || "toJSON" in value) return value;
  if (!isObject(value) && !Array.isArray(value)) throw new Error(`${path} cannot take ${show(value)}`);
  if (ancestors.includes(value)) throw new Error(`${path} contains itself`);
  checkDepth(ancestors.length, "The data");
  const inner = [...ancestors, value];
  return Array.isArray(value)
    ? value.map((item, index) => prepareValue(item, `${path}[${index}]`, inner, onRow))
    : prepareObject(value, `${path}.`, inner, onRow);
}
