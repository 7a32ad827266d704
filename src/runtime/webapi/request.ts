import { withGetters } from "../odata/getters.js";
import { checkDepth, isObject } from "../odata/objects.js";
import { CALL_OPTIONS, checkOptions } from "./check-options.js";
import { connectionOf } from "./connection.js";
import type { CallOptions } from "./transport/client-options.js";
import { readJson } from "./transport/http-reply.js";
import { JSON_BODY } from "./transport/transport.js";
import type { AnyClient } from "./typed-client.js";

export interface RawRequest extends CallOptions {
  /** By default "GET". */
  method?: string;
  /** From the service root, URL-encoded. */
  path: string;
  /** An object is sent as JSON. */
  body?: object | string;
  /** How to read the reply. By default "json". */
  as?: "json" | "text";
}

export interface RawReply {
  status: number;
  headers: Pick<Headers, "get">;
  /** Undefined for a reply without content. */
  body: unknown;
}

function toJson(body: object): string {
  const depths = new Map<unknown, number>();
  return JSON.stringify(body, function (this: object, _key, given: unknown) {
    const value = isObject(given) ? withGetters(given) : given;
    const depth = depths.get(this) ?? 0;
    checkDepth(depth, "The body");
    if (typeof value === "object") depths.set(value, depth + 1);
    return value;
  });
}

/** Any request in wire form, with the client's token, retries and errors, and none of its conversions. */
export async function request(api: AnyClient, options: RawRequest): Promise<RawReply> {
  checkOptions(options, ["method", "path", "body", "as", ...CALL_OPTIONS]);
  const { method = "GET", path, body, as, headers, ...callOptions } = options;
  const reply = await connectionOf(api).transport.send(
    {
      method: method.toUpperCase(),
      path,
      headers: body === undefined ? headers : { ...JSON_BODY, ...headers },
      body: isObject(body) || Array.isArray(body) ? toJson(body) : (body as string | undefined),
    },
    callOptions,
  );
  const content = reply.status === 204 ? undefined : as === "text" ? reply.text : readJson(reply);
  return { status: reply.status, headers: reply.headers, body: content };
}
