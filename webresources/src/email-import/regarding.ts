import type { Lookup } from "xrm-formwright";
import { api } from "./api.js";
import { inChunks } from "./in-chunks.js";

type Regarding = Lookup<"opportunity" | "incident">;

/** The open opportunity or case of each contact that has exactly one, by the contact's id. */
export async function findRegarding(contactIds: string[]): Promise<Map<string | undefined, Regarding>> {
  const open = await inChunks(contactIds, 2, async (ids) => {
    const [opportunities, cases] = await Promise.all([
      api.list("opportunity", {
        select: ["customerid", "parentcontactid"],
        where: { statecode: 0, or: [{ customerid: { in: ids } }, { parentcontactid: { in: ids } }] },
      }),
      api.list("incident", {
        select: ["customerid", "primarycontactid"],
        where: { statecode: 0, or: [{ customerid: { in: ids } }, { primarycontactid: { in: ids } }] },
      }),
    ]);
    return ids.flatMap((id): [string, Regarding][] => {
      const [only, ...others] = [
        ...opportunities
          .filter((row) => row.customerid?.id === id || row.parentcontactid?.id === id)
          .map((row): Regarding => ({ entityType: "opportunity", id: row.opportunityid })),
        ...cases
          .filter((row) => row.customerid?.id === id || row.primarycontactid?.id === id)
          .map((row): Regarding => ({ entityType: "incident", id: row.incidentid })),
      ];
      return only && others.length === 0 ? [[id, only]] : [];
    });
  });
  return new Map(open);
}
