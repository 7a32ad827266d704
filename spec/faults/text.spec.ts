import fc from "fast-check";
import { fetchXml, toFetchFilter, transaction } from "xrm-formwright";
import { setUp } from "../support/organisation.js";
import { scaled, SEED, TIME_LIMIT } from "../support/runs.js";

const AWKWARD = [..."'\"&+#%_[]^<>\\/?;,()=$@ \t\n\r\u2028", "\r\n--", "%27", "&amp;", "null", " or "];
const texts = fc
  .array(fc.oneof(fc.constantFrom(...AWKWARD), fc.string({ unit: "grapheme", maxLength: 2 })), { maxLength: 8 })
  .map((parts) => parts.join(""))
  // The service ignores spaces at the end of a text that it compares.
  .filter((text) => text && !text.endsWith(" "));

describe("any text", () => {
  it(
    "survives a write, a query in both dialects and a read",
    async () => {
      const { api, org } = setUp({ rows: { contact: [{ description: "decoy" }], account: [], fab_depot: [] } });
      const property = fc.asyncProperty(texts, fc.boolean(), async (description, inBatch) => {
        const create = { type: "create", table: "contact", data: { description } };
        const { id } = inBatch ? (await transaction(api, [create]))[0] : await api.create("contact", create.data);
        const conditions = [
          description,
          { in: [description] },
          ...["contains", "startsWith", "endsWith"].map((name) => ({ [name]: description })),
        ];
        const found = [];
        for (const condition of conditions) {
          const where = { description: condition };
          const xml = `<fetch><entity name="contact"><attribute name="description"/>${toFetchFilter(where)}</entity></fetch>`;
          found.push(await api.list("contact", { select: ["description"], where }), await fetchXml(api, xml));
        }
        await api.delete("contact", id);
        org.requests.length = 0;
        const expected = "decoy".includes(description.toLowerCase())
          ? (rows) => rows.filter((row) => row.contactid === id)
          : (rows) => rows;
        return found.map(expected).every((rows) => rows.length === 1 && rows[0].description === description);
      });
      await expectAsync(fc.assert(property, { seed: SEED, numRuns: scaled(300) })).toBeResolved();
    },
    TIME_LIMIT,
  );
});
