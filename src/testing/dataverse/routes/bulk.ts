import { invalidArgument } from "../errors.js";
import { byMethod, type Call, jsonBody } from "../http/call.js";
import { findRow, readKey, readRowUrl, requireRow, type RowKey } from "../http/locate-row.js";
import { emptyReply, jsonReply, type Reply } from "../http/build-reply.js";
import type { Table } from "../metadata/table.js";
import { NAMESPACE } from "../odata/query-function.js";
import { isObject, readGuid } from "../store/values.js";
import { refuseDerivedWrite } from "../write/associate.js";
import { createFromJson } from "../write/json-row.js";
import { upsertRow } from "./row.js";

export const BULK_MESSAGES = ["CreateMultiple", "UpdateMultiple", "UpsertMultiple"];

export function routeBulk(call: Call, table: Table, message: string): Reply {
  return byMethod(call, {
    POST() {
      refuseDerivedWrite(table.name, message);
      const { Targets } = jsonBody(call);
      if (!Array.isArray(Targets) || !Targets.every((target) => isObject(target) && "@odata.type" in target)) {
        throw invalidArgument("Targets must be an array of rows, each with its @odata.type.");
      }
      const Ids = (Targets as Record<string, unknown>[]).map((target) => write(call, table, message, target));
      if (message !== "CreateMultiple") return emptyReply();
      return jsonReply({ "@odata.context": `${call.root}/$metadata#${NAMESPACE}${message}Response`, Ids });
    },
  });
}

function write(call: Call, table: Table, message: string, target: Record<string, unknown>): string {
  const key = message === "CreateMultiple" ? undefined : keyOf(call, table, target);
  if (!key && message === "UpdateMultiple") throw invalidArgument("Entity Id must be specified for Update.");
  if (!key) return createFromJson(call, table, target).id;
  return upsertRow(call, key, (message === "UpdateMultiple" ? requireRow : findRow)(call.org, key), target).id;
}

function keyOf(call: Call, table: Table, target: Record<string, unknown>): RowKey | undefined {
  const id = readGuid(target[table.primaryId]);
  if (!("@odata.id" in target)) return id ? readKey(table, id) : undefined;
  const key = readRowUrl(call, target["@odata.id"]);
  if (key.table !== table) throw invalidArgument(`Every target must be a row of ${table.name}.`);
  return key;
}
