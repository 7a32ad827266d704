import { withGetters } from "../../odata/getters.js";
import { NAMESPACE } from "../../odata/literals.js";
import { messageOf } from "../../odata/message-of.js";
import { isObject, show } from "../../odata/objects.js";
import { snapshot } from "../../odata/snapshot.js";
import type { Checked } from "../../query/argument-types.js";
import type { TableTypes } from "../../schema/table-types.js";
import { CALL_OPTIONS, checkOptions } from "../check-options.js";
import { connectionOf } from "../connection.js";
import { actionParameter, functionParameter } from "./operation-parameters.js";
import { readResult } from "./operation-results.js";
import type { CallOptions } from "../transport/client-options.js";
import { ANNOTATIONS } from "../read/paging.js";
import { readJson } from "../transport/http-reply.js";
import type { Scope } from "../metadata/resolver.js";
import { rowPath } from "../row-path.js";
import { JSON_BODY, type ServiceRequest } from "../transport/transport.js";
import type { AnyClient, ClientWith } from "../typed-client.js";
import type { BoundTo, Callable, OperationTypes, RequestOf, ResponseOf } from "./typed-operations.js";
import type { Row, RowReference } from "../untyped-client.js";

/** An action or a function, with the types that its values do not show. Types are spelled as in `$metadata`. */
export interface OperationDefinition<Types extends OperationTypes = OperationTypes> {
  /** Never there at run time. */
  readonly "~types"?: Types;
  readonly name: string;
  /** By parameter: needed for an enum, an `Edm.Date`, and an `Edm.String` that can look like an id. */
  readonly parameters?: Readonly<Record<string, string>>;
  /** By property of the reply: needed for dates, and for rows that come without their type. */
  readonly returns?: Readonly<Record<string, string>>;
}

export interface OperationOptions extends CallOptions {
  /** The row that the operation is bound to, or the name of the table if it is bound to all its rows. */
  boundTo?: RowReference | string;
}

type Parameter = [name: string, value: unknown, type: string | undefined];

/** Calls an action or a custom API. It resolves to the reply's properties; without a reply, to none. */
export function callAction<
  Tables extends TableTypes,
  Types extends OperationTypes,
  const Bound = never,
  const Given = never,
>(
  api: ClientWith<Tables>,
  action: Callable<string | OperationDefinition<Types>, Types, "action", Given, Bound>,
  parameters?: Checked<Given, RequestOf<Tables, Types, Bound, Given>>,
  options?: CallOptions & { boundTo?: Checked<Bound, BoundTo<Tables, Types, Bound>> },
): Promise<ResponseOf<Types, Bound>>;
export function callAction(
  api: AnyClient,
  action: string | OperationDefinition,
  parameters: object = {},
  options: OperationOptions = {},
): Promise<Row> {
  return call(api, action, parameters, options, (scope, path, given) => ({
    method: "POST",
    path,
    headers: { ...JSON_BODY, ...ANNOTATIONS },
    body: JSON.stringify(Object.fromEntries(given.map((item) => [item[0], actionParameter(scope, ...item)]))),
  }));
}

/** Calls a function, which is an operation that only reads. */
export function callFunction<
  Tables extends TableTypes,
  Types extends OperationTypes,
  const Bound = never,
  const Given = never,
>(
  api: ClientWith<Tables>,
  func: Callable<string | OperationDefinition<Types>, Types, "function", Given, Bound>,
  parameters?: Checked<Given, RequestOf<Tables, Types, Bound, Given>>,
  options?: CallOptions & { boundTo?: Checked<Bound, BoundTo<Tables, Types, Bound>> },
): Promise<ResponseOf<Types, Bound>>;
export function callFunction(
  api: AnyClient,
  func: string | OperationDefinition,
  parameters: object = {},
  options: OperationOptions = {},
): Promise<Row> {
  return call(api, func, parameters, options, (scope, path, given) => {
    // Written into the path, a date or a long text would be refused.
    const names = given.map(([name], index) => `${encodeURIComponent(name)}=@p${index}`);
    const aliases = given.map((item, index) => `@p${index}=${encodeURIComponent(functionParameter(scope, ...item))}`);
    return { path: `${path}(${names.join()})${given.length ? "?" : ""}${aliases.join("&")}`, headers: ANNOTATIONS };
  });
}

async function call(
  api: AnyClient,
  operation: string | OperationDefinition,
  givenParameters: object,
  givenOptions: OperationOptions,
  build: (scope: Scope, path: string, given: Parameter[]) => ServiceRequest,
): Promise<Row> {
  const { transport, resolve } = connectionOf(api);
  checkOptions(givenOptions, ["boundTo", ...CALL_OPTIONS]);
  const [parameters, options] = snapshot([givenParameters, givenOptions] as const);
  const definition: OperationDefinition = typeof operation === "string" ? { name: operation } : operation;
  const { name } = definition;
  if (!/^\w+$/.test(name)) throw new Error(`${JSON.stringify(name)} is not the name of an operation`);
  if (!isObject(parameters)) throw new Error(`The parameters of ${name} must be an object, not ${show(parameters)}`);
  const given = Object.entries(withGetters(parameters, (key) => Object.hasOwn(definition.parameters ?? {}, key)))
    .filter(([, value]) => value !== undefined)
    .map(([key, value]): Parameter => [key, value, definition.parameters?.[key]]);

  const { boundTo } = options;
  const request = await resolve(
    (scope) => {
      if (boundTo === undefined) return build(scope, name, given);
      const owner = typeof boundTo === "string" ? scope.setOf(boundTo) : rowPath(scope, boundTo.entityType, boundTo.id);
      return build(scope, `${owner}/${NAMESPACE}${name}`, given);
    },
    options,
    [boundTo, parameters],
  );
  const reply = await transport.send(request, options);
  if (reply.status === 204) return {};

  const body = readJson(reply);
  return resolve((scope) => readResult(scope, transport.options.schema, body, definition.returns), options).catch(
    (cause: unknown) => {
      throw new Error(`${name} succeeded, but its result could not be read: ${messageOf(cause)}`, { cause });
    },
  );
}
