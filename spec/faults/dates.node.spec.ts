import fc from "fast-check";
import { fetchXml, resolveFetchFilter } from "xrm-formwright";
import { setUp } from "../support/organisation.js";
import { scaled, SEED, TIME_LIMIT } from "../support/runs.js";

/** Each zone with a moment at which its clocks changed. Santiago skips midnight, Lord Howe half an hour, Apia a day. */
const ZONES = {
  "America/Los_Angeles": "2031-11-02T09:00:00Z",
  "America/Santiago": "2022-09-11T04:00:00Z",
  "Europe/London": "2031-03-30T01:00:00Z",
  "Asia/Kathmandu": "1985-12-31T18:30:00Z",
  "Australia/Lord_Howe": "2031-04-05T15:00:00Z",
  "Pacific/Apia": "2011-12-30T10:00:00Z",
};
const day = (date) => date.toDateString();
/** What must come back the same, by column. */
const KEPT = {
  birthdate: day,
  fab_checkin: (date) => day(date) + date.toTimeString().slice(0, 8),
  lastonholdtime: Number,
  fab_shown: Number,
};

describe("any date", () => {
  const original = process.env.TZ;
  afterEach(() => (original === undefined ? delete process.env.TZ : (process.env.TZ = original)));

  for (const [zone, change] of Object.entries(ZONES)) {
    it(
      `survives a write, a query in both dialects and a read in ${zone}`,
      async () => {
        process.env.TZ = zone;
        const at = Date.parse(change) / 1000;
        expect(new Date((at - 1) * 1000).getTimezoneOffset()).not.toBe(new Date(at * 1000).getTimezoneOffset());

        const { api, stored } = setUp();
        const seconds = fc.oneof(
          fc.integer({ min: at - 90_000, max: at + 90_000 }),
          fc.integer({ min: -6e9, max: 8e9 }),
        );
        const property = fc.asyncProperty(seconds, async (second) => {
          const date = new Date(second * 1000);
          const data = Object.fromEntries(Object.keys(KEPT).map((column) => [column, date]));
          const contact = await api.create("contact", data);
          const filter = await resolveFetchFilter(api, "contact", data);
          const found = [
            await api.list("contact", { where: data }),
            await fetchXml(api, `<fetch><entity name="contact"><all-attributes/>${filter}</entity></fetch>`),
          ];
          // Errors of writing and of reading could cancel out, so the stored day is checked too.
          const storedDay = stored(contact).birthdate;
          await api.delete("contact", contact.id);
          const isSame = ([row]) => Object.entries(KEPT).every(([column, kept]) => kept(row[column]) === kept(date));
          return storedDay === date.toLocaleDateString("sv") && found.every(isSame);
        });
        await expectAsync(fc.assert(property, { seed: SEED, numRuns: scaled(150) })).toBeResolved();
      },
      TIME_LIMIT,
    );
  }
});
