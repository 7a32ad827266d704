import { diagnosed, lacking } from "./diagnosis.js";

/** A refusal, which the service turns into an error reply. */
export class ServiceError extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
    readonly headers: Record<string, string> = {},
  ) {
    super(message);
  }
}

/** Never a reply: a script that handles errors would swallow it, and its test would pass for the wrong reason. */
export function notSimulated(what: string): Error {
  return diagnosed(new Error(`not simulated: ${what}`), { kind: "not-simulated" });
}

/** The code of nearly everything that the OData layer refuses before the platform sees it. */
const ODATA_ERROR = "0x80060888";

export function badRequest(message: string, code = ODATA_ERROR): ServiceError {
  return new ServiceError(400, code, message);
}

export function invalidArgument(message: string): ServiceError {
  return badRequest(message, "0x80040203");
}

export function badPayload(entitySet: string, detail: string): ServiceError {
  const message = `Error identified in Payload provided by the user for Entity :'${entitySet}'  ---->  InnerException : ${detail}`;
  return badRequest(message, "0x80048d19");
}

export function unknownSegment(segment: string): ServiceError {
  return new ServiceError(404, ODATA_ERROR, `Resource not found for the segment '${segment}'.`);
}

export function unknownProperty(name: string, type: string): ServiceError {
  return badRequest(`Could not find a property named '${name}' on type 'Microsoft.Dynamics.CRM.${type}'.`);
}

export function rowNotFound(table: string, id: string): ServiceError {
  const error = new ServiceError(404, "0x80040217", `${table} With Id = ${id} Does Not Exist`);
  return lacking(error, { what: "row", table, name: id });
}

export function rowExists(): ServiceError {
  return new ServiceError(412, "0x80040237", "A record with matching key values already exists.");
}

export function methodNotAllowed(method: string): ServiceError {
  return new ServiceError(405, ODATA_ERROR, `The requested resource does not support http method '${method}'.`);
}

export function tooManyConditions(): ServiceError {
  return badRequest("Number of conditions in query exceeded maximum limit.", "0x8004430C");
}

export function tooManyJoins(): ServiceError {
  return badRequest("Number of link entities in query exceeded maximum limit.", "0x8004430D");
}

export function tooDeep(what: string): ServiceError {
  return badRequest(`The recursion limit has been exceeded: ${what} is nested too deeply.`);
}
