import type { Resolve } from "./metadata/resolver.js";
import type { Transport } from "./transport/transport.js";

/** What the free functions need of a client. */
export interface Connection {
  readonly transport: Transport;
  readonly resolve: Resolve;
}

/**
 * A property and not a `WeakMap`, so that a client still works when a test has spread it to replace one call. Every
 * copy of the library has the same symbol, whose number is that of the shape of a `Connection`.
 */
export const CONNECTION = /* @__PURE__ */ Symbol.for("formwright.connection.1");

export function connectionOf(api: object): Connection {
  const connection = (api as { [CONNECTION]?: Connection } | undefined)?.[CONNECTION];
  if (!connection) throw new Error("api must be a client from createClient()");
  return connection;
}
