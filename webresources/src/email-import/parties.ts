import type { Lookup } from "xrm-formwright";
import { cleanAddress } from "./address.js";
import { api } from "./api.js";
import type { Contact } from "./stored-contacts.js";

/** The row behind each address that has one. */
export type Parties = Map<string, Lookup<"systemuser" | "contact"> & { address: string }>;

/** An address that a user shares with a contact is the user's. */
export async function findParties(contacts: Map<string, Contact>): Promise<Parties> {
  const parties: Parties = new Map();
  for (const [address, { id }] of contacts) parties.set(address, { entityType: "contact", id, address });

  const users = await api.list("systemuser", { select: ["internalemailaddress"] });
  for (const user of users) {
    const address = cleanAddress(user.internalemailaddress ?? "");
    if (address) parties.set(address, { entityType: "systemuser", id: user.systemuserid, address });
  }
  return parties;
}
