import { badRequest } from "../errors.js";
import { byMethod, type Call, jsonBody } from "../http/call.js";
import type { RowKey } from "../http/locate-row.js";
import { contentReply, emptyReply, jsonReply, type Reply } from "../http/build-reply.js";
import type { Column } from "../metadata/table.js";
import { wireValue } from "../odata/render-value.js";
import { refuseDerivedWrite } from "../write/associate.js";
import { updateFromJson } from "../write/json-row.js";
import { matchedRow } from "./row.js";

/** `accounts(…)/fax`, or with `isRaw` its `$value`. */
export function routeProperty(call: Call, key: RowKey, column: Column, isRaw: boolean): Reply {
  const { table } = key;
  const row = matchedRow(call, key);
  const write = (value: unknown): Reply => {
    refuseDerivedWrite(table.name, "Update");
    if (value === undefined) throw badRequest('The body must be {"value": …}.', "0x80048d19");
    updateFromJson(call, table, row, { [column.property]: value });
    return emptyReply();
  };
  const read = (): Reply => {
    const value = wireValue(column, row.values.get(column.name));
    if (value === null) return emptyReply();
    if (isRaw) return contentReply("text/plain", String(value));
    return jsonReply({
      "@odata.context": `${call.root}/$metadata#${table.entitySet}(${row.id})/${column.property}`,
      value,
    });
  };
  return byMethod(
    call,
    isRaw ? { GET: read } : { GET: read, PUT: () => write(jsonBody(call).value), DELETE: () => write(null) },
  );
}
