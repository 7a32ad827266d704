import { badRequest, methodNotAllowed, rowNotFound, ServiceError, tooDeep } from "../errors.js";
import { MAX_BODY_SIZE, MAX_DEPTH, MAX_URL_LENGTH, MAX_URL_LENGTH_IN_BATCH } from "../limits.js";
import type { Organisation } from "../organisation.js";
import { isObject, isReference } from "../store/values.js";
import { isJson, type Message, textOf } from "./message.js";
import { type Preferences, readPreferences } from "./prefer.js";
import type { Reply } from "./build-reply.js";
import { readUrl, type ServiceUrl } from "./url.js";

/** The URLs of the rows that a change set has made so far, by `$` and Content-ID. */
export type References = ReadonlyMap<string, string>;

/** A request that is being answered. */
export interface Call extends Message, ServiceUrl {
  readonly org: Organisation;
  readonly prefer: Preferences;
  readonly references: References;
}

export function createCall(org: Organisation, message: Message, references: References): Call {
  if ((message.body?.length ?? 0) > MAX_BODY_SIZE) throw new ServiceError(413, "", "The request is too large.");
  const url = resolveReference(message.url, references);
  return {
    ...message,
    ...readUrl(org.url, url, message.log.inBatch ? MAX_URL_LENGTH_IN_BATCH : MAX_URL_LENGTH),
    org: impersonate(org, message.headers),
    prefer: readPreferences(message.headers.prefer),
    references,
  };
}

export function resolveReference(url: string, references: References): string {
  return url.replace(/^\$[^/?]+/, (reference) => {
    const target = references.get(reference);
    if (!target) throw badRequest(`Content-ID Reference: '${reference}' does not exist in the batch context.`);
    return target;
  });
}

export function byMethod(call: Call, handlers: Record<string, () => Reply>): Reply {
  const handler = Object.hasOwn(handlers, call.method) ? handlers[call.method] : undefined;
  if (!handler) throw methodNotAllowed(call.method);
  return handler();
}

export function jsonBody({ headers, body }: Call): Record<string, unknown> {
  if (body?.length && !isJson(headers["content-type"])) {
    throw new ServiceError(415, "0x80060888", "The request's Content-Type must be application/json.");
  }
  let json: unknown;
  try {
    json = JSON.parse(textOf(body));
  } catch (error) {
    throw badRequest(`Invalid JSON in the request's body: ${(error as Error).message}`, "0x80048d19");
  }
  if (!isObject(json)) throw badRequest("The request's body must be a JSON object.", "0x80048d19");
  checkDepth(json, MAX_DEPTH);
  return json;
}

export function checkDepth(json: unknown, levels: number): void {
  if (typeof json !== "object" || json === null) return;
  if (levels === 0) throw tooDeep("the JSON");
  for (const value of Object.values(json)) checkDepth(value, levels - 1);
}

function impersonate(org: Organisation, { callerobjectid, mscrmcallerid }: Message["headers"]): Organisation {
  const id = callerobjectid ?? mscrmcallerid;
  if (id === undefined) return org;
  const [user] = org.store.where(
    "systemuser",
    [callerobjectid ? "azureactivedirectoryobjectid" : "systemuserid"],
    [id],
  );
  if (!user) throw rowNotFound("systemuser", id);
  if (user.id === org.caller.id) return org;
  const unit = user.values.get("businessunitid");
  const businessUnitId = isReference(unit) ? unit.id : org.caller.businessUnitId;
  return { ...org, caller: { ...org.caller, id: user.id, businessUnitId, teams: [] } };
}
