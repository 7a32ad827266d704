import { type Assumptions, DEFAULT_ASSUMPTIONS } from "./assumptions.js";
import { checkNames } from "./check-names.js";
import { Catalog } from "./metadata/catalog.js";
import type { Caller, Organisation } from "./organisation.js";
import { Store } from "./store/store.js";
import { isObject, readBracedGuid } from "./store/values.js";
import type { DataverseOptions } from "./dataverse.js";

/** Clients cache metadata by URL, so organisations that shared one would leak from test to test. */
let unnamed = 0;

const DEFAULT_USER_ID = "0da7a000-0000-4000-8000-00000000000b";
const DEFAULT_BUSINESS_UNIT_ID = "0da7a000-0000-4000-8000-00000000000c";
const OPTIONS = "metadata rows url user now latency token csdl actions functions assume".split(" ");
const USER_OPTIONS = ["id", "name", "teams", "businessUnitId", "utcOffset"];
const NULL_BINDS: unknown[] = ["clears", "ignored", "refused"];

/** The organisation that the options describe, as yet without rows or operations. */
export function readOptions(options: DataverseOptions): Organisation {
  if (!isObject(options) || !Array.isArray(options.metadata)) {
    throw new Error(
      "createDataverse needs { metadata }: an array of EntityDefinitions replies or defineTable results.",
    );
  }
  checkNames("createDataverse", options, OPTIONS);
  const assume = readAssumptions(options.assume ?? {});
  return {
    url: readUrl(options.url ?? `https://org${++unnamed}.example`),
    catalog: new Catalog(options.metadata, assume.inheritedActivityNavigation),
    store: new Store(),
    seeded: new Set(Object.keys(options.rows ?? {})),
    caller: readCaller(options.user ?? {}),
    assume,
    csdl: options.csdl,
    actions: new Map(),
    functions: new Map(),
    uploads: new Map(),
    now: readClock(options.now),
  };
}

function readAssumptions(given: Partial<Assumptions>): Assumptions {
  checkNames("assume", given, Object.keys(DEFAULT_ASSUMPTIONS));
  const chosen = Object.entries(given).filter(([, value]) => value !== undefined);
  for (const [name, value] of chosen) {
    const allowed = name === "nullBind" ? NULL_BINDS : [true, false];
    if (!allowed.includes(value)) throw new Error(`assume.${name} must be one of: ${allowed.join(", ")}.`);
  }
  return { ...DEFAULT_ASSUMPTIONS, ...Object.fromEntries(chosen) };
}

function readUrl(text: string): string {
  const url = /^https?:\/\/[^/?#\s]+/i.test(text) ? new URL(text) : undefined;
  if (!url || url.pathname.includes("/api/data")) {
    throw new Error(`url must be the organisation's, such as https://org.example, not ${JSON.stringify(text)}.`);
  }
  return url.origin + url.pathname.replace(/\/$/, "");
}

function readCaller(user: NonNullable<DataverseOptions["user"]>): Caller {
  checkNames("user", user, USER_OPTIONS);
  const guid = (name: string, text: string): string => {
    const id = readBracedGuid(text);
    if (!id) throw new Error(`user.${name} takes a GUID, not ${JSON.stringify(text)}.`);
    return id;
  };
  const { id = DEFAULT_USER_ID, businessUnitId = DEFAULT_BUSINESS_UNIT_ID, teams = [], utcOffset = 0 } = user;
  if (!Number.isInteger(utcOffset)) throw new Error("user.utcOffset takes a whole number of minutes.");
  return {
    id: guid("id", id),
    businessUnitId: guid("businessUnitId", businessUnitId),
    teams: teams.map((team) => guid("teams", team)),
    utcOffset,
  };
}

function readClock(now: DataverseOptions["now"]): () => Date {
  if (typeof now === "function") return () => new Date(now());
  if (now === undefined) return () => new Date();
  const time = new Date(now).getTime();
  if (Number.isNaN(time)) throw new Error(`now takes a Date, ISO text or a function, not "${String(now)}".`);
  return () => new Date(time);
}
