import { isDate, type Lookup } from "../../dataverse/door.js";
import { plainGuid } from "../../../solution/door.js";
import type { FormBackend } from "../backend.js";
import type { GapRecorder } from "../refusals.js";
import { API_PATH, type ServiceRequest } from "../service-request.js";
import { rowPathOf, tableOf } from "./web-api-table.js";

interface ParameterType {
  typeName: string;
  structuralProperty: number;
  enumProperties?: { name: string; value: number }[];
}

interface OperationMetadata {
  boundParameter?: string | null;
  operationName: string;
  operationType: number;
  parameterTypes?: Record<string, ParameterType>;
}

export interface ExecuteRequest {
  getMetadata(): OperationMetadata;
  [parameter: string]: unknown;
}

const NAMESPACE = "Microsoft.Dynamics.CRM";
const OPERATION_TYPES = { action: 0, function: 1, crud: 2 };
const ENUMERATION = 3;

const isLookup = (value: unknown): value is Lookup =>
  typeof value === "object" && value !== null && "entityType" in value && "id" in value;

/** The request that `Xrm.WebApi.online.execute` sends for a request object. */
export async function toServiceRequest(form: GapRecorder, backend: FormBackend, request: ExecuteRequest): Promise<ServiceRequest> {
  const { boundParameter, operationName, operationType, parameterTypes = {} } = request.getMetadata();
  if (operationType === OPERATION_TYPES.crud) return toRowRequest(form, backend, operationName, request);

  const bound = boundParameter ? (request[boundParameter] as Lookup) : undefined;
  const prefix = bound ? `${await rowPathOf(backend, bound.entityType, bound.id)}/${NAMESPACE}.` : "";
  const parameters = Object.entries(request)
    .filter(([name, value]) => name !== boundParameter && value !== undefined && typeof value !== "function")
    .map(([name, value]) => {
      const type = Object.hasOwn(parameterTypes, name) ? parameterTypes[name] : undefined;
      if (!type) throw new Error(`${operationName} has the parameter ${name}, which its parameterTypes leave out.`);
      return { name, value, type };
    });

  if (operationType === OPERATION_TYPES.action) {
    const body = Object.fromEntries(parameters.map(({ name, value, type }) => [name, toJson(backend, value, type)]));
    return { method: "POST", path: prefix + operationName, body };
  }
  const literals = await Promise.all(parameters.map(({ value, type }) => toLiteral(backend, value, type)));
  const list = parameters.map(({ name }) => `${name}=@${name}`).join(",");
  const aliases = parameters.map(({ name }, index) => `@${name}=${encodeURIComponent(literals[index] ?? "")}`);
  return { path: `${prefix}${operationName}(${list})${aliases.length > 0 ? "?" : ""}${aliases.join("&")}` };
}

/** The service links one row at a time, so an Associate request stands for one for each of its rows. */
export function splitRequest(request: ExecuteRequest): ExecuteRequest[] {
  const { operationType, operationName } = request.getMetadata();
  if (operationType !== OPERATION_TYPES.crud || operationName !== "Associate") return [request];
  const { target, relationship, relatedEntities } = request;
  const getMetadata = (): OperationMetadata => ({ operationType, operationName });
  return (relatedEntities as Lookup[]).map((row) => ({ getMetadata, target, relationship, relatedEntities: [row] }));
}

function enumName(value: unknown, { enumProperties }: ParameterType): string {
  return enumProperties?.find((member) => member.value === value)?.name ?? String(value);
}

function toJson(backend: FormBackend, value: unknown, type: ParameterType): unknown {
  if (value === null) return null;
  if (type.structuralProperty === ENUMERATION) return enumName(value, type);
  if (Array.isArray(value)) return value.map((item) => toJson(backend, item, type));
  if (!isLookup(value)) return type.typeName === "Edm.Guid" ? guidOf(value) : value;
  const { name, primaryId } = backend.table(value.entityType);
  return { "@odata.type": `${NAMESPACE}.${name}`, [primaryId]: plainGuid(value.id) };
}

/** The platform takes a GUID as text or as `{ guid }`. */
function guidOf(value: unknown): string {
  return plainGuid(typeof value === "string" ? value : (value as { guid: string }).guid);
}

async function toLiteral(backend: FormBackend, value: unknown, type: ParameterType): Promise<string> {
  if (value === null) return "null";
  if (type.structuralProperty === ENUMERATION) return `${type.typeName}'${enumName(value, type)}'`;
  if (isLookup(value)) return JSON.stringify({ "@odata.id": await rowPathOf(backend, value.entityType, value.id) });
  if (type.typeName === "Edm.Guid") return guidOf(value);
  if (isDate(value)) return value.toISOString();
  return typeof value === "string" ? `'${value.replaceAll("'", "''")}'` : JSON.stringify(value);
}

async function toRowRequest(form: GapRecorder, backend: FormBackend, operation: string, request: ExecuteRequest): Promise<ServiceRequest> {
  const pathOf = (row: unknown): Promise<string> => rowPathOf(backend, (row as Lookup).entityType, (row as Lookup).id);
  const { etn, id, payload, entityReference, columns, target, relationship, relatedEntities, relatedEntityId } =
    request;
  switch (operation) {
    case "Create":
      return { method: "POST", path: (await tableOf(backend, etn as string)).entitySet, body: payload };
    case "Update":
      return {
        method: "PATCH",
        path: await pathOf({ entityType: etn, id }),
        body: payload,
        headers: { "If-Match": "*" },
      };
    case "Retrieve":
      return {
        path: (await pathOf(entityReference)) + (Array.isArray(columns) ? `?$select=${columns.join(",")}` : ""),
      };
    case "Delete":
      return { method: "DELETE", path: await pathOf(entityReference) };
    case "Associate": {
      const [related, ...others] = relatedEntities as Lookup[];
      if (others.length > 0) form.notSimulated("an Associate request with several related rows within executeMultiple");
      const body = { "@odata.id": `${backend.url}${API_PATH}${await pathOf(related)}` };
      return { method: "POST", path: `${await pathOf(target)}/${relationship}/$ref`, body };
    }
    case "Disassociate": {
      const key = relatedEntityId ? `(${guidOf(relatedEntityId)})` : "";
      return { method: "DELETE", path: `${await pathOf(target)}/${relationship}${key}/$ref` };
    }
    default:
      return form.notSimulated(`the CRUD request ${operation}`);
  }
}
