import { bulk } from "xrm-formwright";
import { useFakeClock } from "../support/clock.js";
import { guid, setUp } from "../support/organisation.js";
import { randomSource, scaled, SEED, TIME_LIMIT } from "../support/runs.js";

const PART_FAULTS = [
  { status: 429, retryAfter: 2 },
  { status: 500 },
  { status: 503 },
  { status: 504, afterCommit: true },
];
const BATCH_FAULTS = [
  ...PART_FAULTS,
  { connectionLost: "before" },
  { connectionLost: "after" },
  { status: 500, afterCommit: true },
];

describe("bulk under faults", () => {
  const clock = useFakeClock();

  // Without retries, what is throttled or lost has to be reported as it stands.
  for (const [partRate, retries] of [
    [0, 4],
    [0.2, 4],
    [0, 0],
  ]) {
    it(
      `loses and doubles nothing when a fifth of the batches fail, and ${partRate * 100}% of their parts, with ${retries} retries`,
      async () => {
        const random = randomSource(SEED);
        const operations = Array.from({ length: scaled(10_000) }, (_, index) => {
          const type = random.pick(["create", "create", "create", "update", "upsert", "delete"]);
          const data = { fax: String(index), lastname: random() < 0.02 ? "too long".repeat(30) : "x" };
          return {
            type,
            table: "contact",
            data,
            id: type === "upsert" ? { emailaddress1: `${index}@example.org` } : guid(index),
          };
        });
        const contact = operations
          .filter(({ type }) => /update|delete/.test(type))
          .map(({ id }) => ({ contactid: id }));
        const { api, org } = setUp({ rows: { contact, account: [], fab_depot: [] } });
        org.failWhen((request) =>
          random() < (request.inBatch ? partRate : 0.2)
            ? random.pick(request.inBatch ? PART_FAULTS : BATCH_FAULTS)
            : undefined,
        );
        await clock.finish(
          api
            .count("contact")
            .catch(() => api.count("contact"))
            .catch(() => {}),
        );

        const outcomes = [];
        const result = await clock.finish(
          bulk(api, operations, { chunkSize: 50, retries, onOutcome: (outcome) => outcomes.push(outcome) }),
        );
        expect(new Set(outcomes.map((outcome) => outcome.index)).size).toBe(operations.length);
        expect([outcomes.length, result.done + result.failed.length + result.unknown.length]).toEqual([
          operations.length,
          operations.length,
        ]);

        const rows = org.rows("contact");
        const [byFax, ids] = [Map.groupBy(rows, (row) => row.fax), new Set(rows.map((row) => row.contactid))];
        const parts = org.requests.flatMap((request) => request.parts ?? []);
        const commits = Map.groupBy(
          parts.filter((part) => part.status < 300),
          (part) => part.body?.fax,
        );
        const disagreeing = outcomes.filter(({ operation, status, row }) => {
          const found = byFax.get(operation.data.fax) ?? [];
          const isSaved = operation.type === "delete" ? !ids.has(operation.id) : found.length > 0;
          if (found.length > 1 || commits.get(operation.data.fax)?.length > 1) return true;
          return status !== "unknown" && (isSaved !== (status === "done") || (row && row.id !== found[0].contactid));
        });
        expect(disagreeing.slice(0, 3)).toEqual([]);
        // All three outcomes occur, and calling everything unknown would not pass.
        expect([result.failed.length > 0, result.unknown.length > 0, result.done > operations.length * 0.7]).toEqual([
          true,
          true,
          true,
        ]);
      },
      TIME_LIMIT,
    );
  }
});
