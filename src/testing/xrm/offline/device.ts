import { lostConnection } from "../../dataverse/door.js";
import type { FormBackend } from "../backend.js";
import type { FormOptions } from "../options.js";

/** A mobile app that works from its offline store. The organisation's rows stand in for that copy. */
export interface OfflineDevice {
  readonly hasNetwork: boolean;
  /** Whether the offline profile names a table. */
  hasTable(name: string): boolean;
}

export function deviceOf({ offline }: FormOptions, backend: FormBackend | undefined): OfflineDevice | undefined {
  if (!offline) return undefined;
  const { tables, network = false } = offline === true ? {} : offline;
  const profile = tables?.map((name) => backend?.table(name).name ?? name);
  return {
    hasNetwork: network,
    hasTable: (name) => profile?.includes(name) ?? (!backend || backend.findTable(name) !== undefined),
  };
}

/** The form's own reads and writes go on, since they are local. */
export function withoutNetwork(backend: FormBackend): FormBackend {
  return {
    ...backend,
    fetch: () => Promise.reject(lostConnection()),
    sendNow() {
      throw lostConnection();
    },
  };
}
