import { badRequest, notSimulated, ServiceError, unknownSegment } from "../errors.js";
import { byMethod, type Call, checkDepth, jsonBody } from "../http/call.js";
import { readKey, requireRow } from "../http/locate-row.js";
import { emptyReply, jsonReply, type Reply } from "../http/build-reply.js";
import { type Segment, splitAt } from "../http/url.js";
import { MAX_DEPTH } from "../limits.js";
import { diagnosed } from "../diagnosis.js";
import { unknownSet } from "../metadata/unknown-names.js";
import type { Table } from "../metadata/table.js";
import { parseExpression } from "../odata/expression.js";
import { splitOutside } from "../odata/options.js";
import { NAMESPACE } from "../odata/query-function.js";
import { ORGANISATION_ID } from "../organisation.js";
import { copyRow, copyRows } from "../store/copy-row.js";
import { readBracedGuid, type StoredRow } from "../store/values.js";
import type { Operation, OperationCall, OperationHandler } from "../dataverse.js";
import { deleteRow } from "../write/delete-row.js";
import { writeRow } from "../write/seed.js";

/** What an operation is called on: nothing, a table, or a row of it. */
export interface Binding {
  readonly table?: Table;
  readonly row?: StoredRow;
}

/** Names that the platform does have, so that a 404 would be a lie. */
const PLATFORM_OPERATION =
  /^(Retrieve|Initialize|Calculate|Qualify|Send|Publish|Import|Export|Grant|Revoke|Modify|Merge|Win|Lose|Close|Execute|Add|Remove|Commit|Upload|Download|Bulk|Instantiate)([A-Z][A-Za-z]+)?$|^(GlobalOptionSet|Relationship)Definitions$/;

export function routeOperation(call: Call, segment: Segment, binding: Binding): Reply {
  const { org } = call;
  // A bound operation needs the namespace, and an unbound one must not have it.
  const name = binding.table ? segment.name.slice(NAMESPACE.length) : segment.name;
  const action = handlerOf(org.actions.get(name), binding);
  const func =
    handlerOf(org.functions.get(name), binding) ??
    (name === "WhoAmI" && !binding.table ? () => whoAmI(call) : undefined);
  if (!action && !func) throw unknownOperation(call, segment, name, binding);
  const run = (handler: OperationHandler, parameters: Record<string, unknown>): Reply => {
    const result = handler(createOperationCall(call, binding, parameters));
    if (result && "then" in result)
      throw new Error(`The handler of ${name} must not be async. To delay it, use org.hold.`);
    return result
      ? jsonReply({ "@odata.context": `${call.root}/$metadata#${NAMESPACE}${name}Response`, ...result })
      : emptyReply();
  };
  return byMethod(call, {
    ...(action && { POST: () => run(action, call.body?.length ? jsonBody(call) : {}) }),
    ...(func && { GET: () => run(func, readParameters(call, segment.args)) }),
  });
}

function unknownOperation({ org }: Call, segment: Segment, name: string, { table }: Binding): Error {
  if (org.actions.has(name) || org.functions.has(name)) return unknownSegment(segment.name);
  if (PLATFORM_OPERATION.test(name)) {
    return notSimulated(`${name}. If it is an operation, register it with addAction or addFunction.`);
  }
  return table ? diagnosed(unknownSegment(segment.name), { kind: "not-simulated" }) : unknownSet(org.catalog, name);
}

function whoAmI({ org: { caller } }: Call): object {
  return { BusinessUnitId: caller.businessUnitId, UserId: caller.id, OrganizationId: ORGANISATION_ID };
}

function handlerOf(operation: Operation | undefined, { table, row }: Binding): OperationHandler | undefined {
  if (typeof operation !== "object") return table ? undefined : operation;
  return operation.boundTo === table?.name && (operation.collection ?? false) === !row ? operation.handler : undefined;
}

function readParameters({ query }: Call, args: string | undefined): Record<string, unknown> {
  const entries = (args ? splitOutside(args, ",") : []).map((argument) => {
    const [name, given] = splitAt(argument.trim(), "=");
    const isAlias = given.startsWith("@");
    return [name, readParameter(isAlias ? (query.get(given) ?? "null") : given, isAlias)] as const;
  });
  return Object.fromEntries(entries);
}

function readParameter(source: string, isAlias: boolean): unknown {
  if (isAlias && /^\s*[[{]/.test(source)) return readLooseJson(source);
  const value = parseExpression(source);
  if (value.kind !== "literal") throw badRequest(`'${source}' is not a valid value for a function's parameter.`);
  if (value.type === "date" && !isAlias && source.includes(":"))
    throw badRequest("A date and time must be passed by a parameter alias.");
  if (value.type === "number") return Number(value.text);
  return value.type === "boolean" || value.type === "null" ? JSON.parse(value.text) : value.text;
}

/** Microsoft's own examples put single quotes in this JSON. */
function readLooseJson(source: string): unknown {
  const requote = (found: string, single: string | undefined): string =>
    single === undefined ? found : JSON.stringify(single);
  let json: unknown;
  try {
    json = JSON.parse(source.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|'([^']*)'/g, requote));
  } catch {
    throw badRequest(`'${source}' is not valid JSON.`);
  }
  checkDepth(json, MAX_DEPTH);
  return json;
}

function createOperationCall(
  { org, log }: Call,
  { table, row }: Binding,
  parameters: Record<string, unknown>,
): OperationCall {
  const stored = (name: string, id: string): StoredRow =>
    requireRow(org, readKey(org.catalog.table(name), readBracedGuid(id) ?? id));
  return {
    parameters,
    target: table && row && { entityType: table.name, id: row.id },
    row: table && row && copyRow(org, table, row),
    request: log,
    rows: (name) => copyRows(org, name),
    create: (name, values) => ({ entityType: name, id: writeRow(org, org.catalog.table(name), values).id }),
    update: (name, id, changes) => void writeRow(org, org.catalog.table(name), changes, stored(name, id)),
    delete: (name, id) => deleteRow(org, org.catalog.table(name), stored(name, id).id),
    refuse(message, { status = 400, code = "0x80040265" } = {}) {
      throw new ServiceError(status, code, message);
    },
  };
}
