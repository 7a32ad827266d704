import type { FormState } from "../model/form-state.js";
import { refuseOffline } from "./offline-error.js";

/** A table that the organisation lacks is left to the service to refuse. */
export function requireInProfile({ device, backend }: FormState, table: string): void {
  if (backend?.findTable(table) && !device?.hasTable(table)) refuseOffline(`${table} is not in the offline profile`);
}
