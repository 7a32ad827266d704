import { bulk, DataverseError, type DataOf } from "xrm-formwright";
import type { Account, Contact, Email } from "../../generated/tables.js";
import { api } from "./api.js";

type Change<Table extends Account | Contact | Email> =
  | { type: "create"; table: Table["name"]; data: DataOf<Table, "create"> }
  | { type: "update"; table: Table["name"]; data: DataOf<Table, "update"> };

/** An operation for `bulk`, which hands it back with its outcome. */
export type Write = (Change<Account> | Change<Contact> | Change<Email>) & {
  id: string;
  /** Names the row in the report. */
  label: string;
  /** The ids of the rows that it refers to. */
  needs?: readonly (string | undefined)[];
};

const ID_TAKEN = "0x80040237";
/** That contact was made just now, or no longer has the address. Then the address may be another person's. */
const MADE_ALREADY = "not added, since another import made a contact for this address. Its messages go to that one.";

/** Saves rows step by step, and keeps what the report will say. */
export class Writer {
  readonly counts: string[] = [];
  readonly notes: string[] = [];
  /** The labels of the rows that could not be created, by id. */
  readonly missing = new Map<string | undefined, string>();

  constructor(private readonly progress: (text: string) => void) {}

  async save(step: string, writes: Write[], chunkSize = 500): Promise<Record<"added" | "updated" | "refused", number>> {
    const count = { added: 0, updated: 0, refused: 0 };
    const refuse = (write: Write, reason: string): void => {
      count.refused++;
      this.notes.push(`${write.label}: ${reason}`);
      if (write.type === "create") this.missing.set(write.id, write.label);
    };

    // A row is not saved without its links: the next import would find it there, and never add them.
    const ready = writes.filter((write) => {
      const needed = write.needs?.map((id) => this.missing.get(id)).find(Boolean);
      if (needed) refuse(write, `${needed} was not saved.`);
      return !needed;
    });

    const show = (sent: number): void => this.progress(`${step}: ${sent} of ${ready.length}`);
    if (ready.length > 0) show(0);
    await bulk(api, ready, {
      chunkSize,
      onProgress: ({ done, failed, unknown }) => show(done + failed.length + unknown.length),
      onOutcome: (outcome) => {
        if (outcome.status === "done") count[outcome.operation.type === "create" ? "added" : "updated"]++;
        else if (!(outcome.error instanceof DataverseError)) refuse(outcome.operation, outcome.error.message);
        else if (outcome.error.code !== ID_TAKEN) refuse(outcome.operation, outcome.error.reason);
        else if (outcome.operation.table === "contact") this.notes.push(`${outcome.operation.label}: ${MADE_ALREADY}`);
      },
    });
    return count;
  }
}
