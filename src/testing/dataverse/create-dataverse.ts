import { registerInternals } from "./internals.js";
import { Catalog } from "./metadata/catalog.js";
import type { EntityDefinition } from "./metadata/entity-definition.js";
import type { Organisation } from "./organisation.js";
import { readOptions } from "./read-options.js";
import { copyRow, copyRows } from "./store/copy-row.js";
import { nameOf } from "./store/related-rows.js";
import { readBracedGuid } from "./store/values.js";
import { Faults } from "./transport/faults.js";
import { createBlockingSender, createFetch } from "./transport/fetch.js";
import { Problems } from "./transport/problems.js";
import { Traffic } from "./transport/traffic.js";
import type { Dataverse, DataverseOptions, LoggedRequest, Operation } from "./dataverse.js";
import { seedRows } from "./write/seed.js";

const DEFAULT_USER_NAME = "Test User";

/** An organisation in memory, behind a `fetch` that speaks the Dataverse Web API. */
export function createDataverse(options: DataverseOptions): Dataverse {
  const org = readOptions(options);
  const userName = options.user?.name ?? DEFAULT_USER_NAME;
  seedRows(org, options.rows ?? {}, userName);

  const user = { entityType: "systemuser", id: org.caller.id };
  const faults = new Faults();
  const traffic = new Traffic();
  const requests: LoggedRequest[] = [];
  const latency = (request: LoggedRequest): number =>
    typeof dataverse.latency === "function" ? dataverse.latency(request) : dataverse.latency;
  const endpoint = { org, traffic, problems: new Problems() };
  const network = { faults, requests, token: options.token, latency };
  const dataverse: Dataverse = {
    url: org.url,
    fetch: createFetch(endpoint, network),
    requests,
    user: { ...user, name: nameOf(org, user) ?? userName },
    latency: options.latency ?? 0,
    rows: (table) => copyRows(org, table),
    failNext: (fault, match) => faults.failNext(fault, match),
    failWhen: (decide) => faults.failWhen(decide),
    hold: (match) => faults.hold(match),
    addAction: (name, operation) => void org.actions.set(name, checked(org, name, operation)),
    addFunction: (name, operation) => void org.functions.set(name, checked(org, name, operation)),
  };
  for (const [name, operation] of Object.entries(options.actions ?? {})) dataverse.addAction(name, operation);
  for (const [name, operation] of Object.entries(options.functions ?? {})) dataverse.addFunction(name, operation);

  let labelled: readonly EntityDefinition[] = options.metadata;
  registerInternals(dataverse, {
    table: (name) => org.catalog.table(name),
    findTable: (name) => org.catalog.find(name),
    typeCode: (table) => org.catalog.typeCode(table),
    relabel(metadata) {
      // A new catalog has to read each table again.
      if (metadata === labelled) return;
      labelled = metadata;
      org.catalog = new Catalog(metadata, org.assume.inheritedActivityNavigation);
    },
    row(name, id) {
      const table = org.catalog.table(name);
      const row = org.store.get(name, readBracedGuid(id) ?? "");
      return row && copyRow(org, table, row);
    },
    quietFetch: createFetch(endpoint),
    onProblem: (listener) => endpoint.problems.listen(listener),
    sendNow: createBlockingSender(endpoint, network),
    inFlight: () => traffic.inFlight,
    held: () => traffic.held,
    idle: () => traffic.idle(),
    now: org.now,
  });
  return dataverse;
}

function checked(org: Organisation, name: string, operation: Operation): Operation {
  if (!/^\w+$/.test(name)) throw new Error(`An operation goes by its bare name, such as new_Close, not "${name}".`);
  if (typeof operation === "function") return operation;
  if (typeof operation?.handler !== "function") throw new Error(`${name} must be a function, or { boundTo, handler }.`);
  org.catalog.table(operation.boundTo);
  return operation;
}
