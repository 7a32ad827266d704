import { bulk, createClient, transaction } from "xrm-formwright";
import { createDataverse } from "xrm-formwright/testing";
import { readDefinition } from "../../src/runtime/schema/read-definition.js";
import { guid } from "../support/organisation.js";
import { readEntityDefinitions } from "./real-data.js";

const definitions = readEntityDefinitions();
const idOf = (table) => guid(1 + definitions.findIndex(({ LogicalName }) => LogicalName === table));
const rowOf = (entityType) => ({ entityType, id: idOf(entityType) });
const CHANGED_BY_ANY_WRITE = ["modifiedon", "modifiedby", "versionnumber"];

function sampleValue(attribute, column) {
  const { AttributeType: type, MinValue, MaxValue } = attribute;
  if (column.parties) return [rowOf("systemuser"), "kim@example.org"];
  if (column.lookup) {
    const targets = Object.keys(column.lookup);
    const present = targets.find((name) => definitions.some(({ LogicalName }) => LogicalName === name));
    // A table that the data lacks can be pointed at, but not bound to.
    return present ? rowOf(present) : { entityType: targets[0], id: guid(999) };
  }
  const byKind = {
    text: "x",
    table: "contact",
    guid: guid(998),
    image: { name: "full.png", bytes: Uint8Array.of(1, 2, 3) },
    instant: "2031-03-09T14:05:06Z",
    clock: "2031-03-09T14:05:06Z",
    day: "2031-03-09",
  };
  return (
    byKind[column] ??
    (type === "Boolean" || (type === "State" ? 0 : Math.min(Math.max(1, MinValue ?? 1), MaxValue ?? 1)))
  );
}

/** One row in each table, with a value in every column that can be read. */
function fullRows() {
  return definitions.map((definition) => {
    const { name, id, columns } = readDefinition(definition);
    const readable = definition.Attributes.filter((each) => each.IsValidForRead && columns[each.LogicalName]);
    const values = readable.map((attribute) => [
      attribute.LogicalName,
      sampleValue(attribute, columns[attribute.LogicalName]),
    ]);
    const row = { ...Object.fromEntries(values), [id]: idOf(name) };
    // The platform makes it from the other names, at every write.
    if ("fullname" in row) row["fullname"] = "x x";
    // A row has one owner.
    if ("owningteam" in row) row["owningteam"] = null;
    return { name, row };
  });
}

/** The tables that the lookups point at and the data lacks, with nothing but an id. */
function missingTables(tables) {
  const targets = tables.flatMap(({ row }) =>
    Object.values(row).flatMap((value) => (value?.["id"] === guid(999) ? value["entityType"] : [])),
  );
  return [...new Set(targets)].map((name) => ({
    LogicalName: name,
    EntitySetName: `${name}_set`,
    PrimaryIdAttribute: "id",
    Attributes: [{ LogicalName: "id", AttributeType: "Uniqueidentifier" }],
  }));
}

describe("a row of each real table, read with every column and written back", () => {
  const writers = {
    "as a whole": (api, table, id, data) => api.update(table, id, data),
    "in a transaction": (api, table, id, data) => transaction(api, [{ type: "upsert", table, id, data }]),
    async "a column at a time"(api, table, id, data) {
      const updates = Object.entries(data).map(([name, value]) => ({
        type: "update",
        table,
        id,
        data: { [name]: value },
      }));
      const { failed, unknown } = await bulk(api, updates, { concurrency: 1, chunkSize: 1000 });
      expect([...failed, ...unknown].map(({ error }) => error.message)).toEqual([]);
    },
  };

  for (const [how, write] of Object.entries(writers)) {
    it(`is unchanged: ${how}`, async () => {
      const tables = fullRows();
      const missing = missingTables(tables);
      const org = createDataverse({
        metadata: [...definitions, ...missing],
        rows: Object.fromEntries([
          ...tables.map(({ name, row }) => [name, [row]]),
          ...missing.map(({ LogicalName }) => [LogicalName, [{ id: guid(999) }]]),
        ]),
      });
      const api = createClient({ url: org.url, fetch: org.fetch });
      await api.update("email", idOf("email"), { to: [{ ...rowOf("contact"), address: "home@example.org" }] });
      const stored = (table) =>
        org.rows(table).map((row) => Object.entries(row).filter(([name]) => !CHANGED_BY_ANY_WRITE.includes(name)));
      const parties = () =>
        org
          .rows("activityparty")
          .map((row) =>
            JSON.stringify([row.activityid["id"], row.participationtypemask, row.partyid?.["id"], row.addressused]),
          )
          .sort();

      let count = 0;
      for (const { name, row } of tables) {
        const before = [stored(name), parties()];
        const read = await api.get(name, idOf(name), { select: Object.keys(row) });
        expect(Object.keys(row).filter((column) => (read[column] === null) !== (row[column] === null)))
          .withContext(name)
          .toEqual([]);
        await write(api, name, idOf(name), read);
        expect([stored(name), parties()])
          .withContext(name)
          .toEqual(before);
        count += Object.keys(row).length;
      }
      console.log(`\n${count} columns of ${tables.length} tables written back ${how}`);
    });
  }

  it("has an owner whose columns can be filtered and expanded", async () => {
    const owned = definitions
      .filter(({ OwnershipType }) => OwnershipType === "UserOwned")
      .map(({ LogicalName }) => LogicalName);
    const org = createDataverse({ metadata: definitions, rows: Object.fromEntries(owned.map((name) => [name, [{}]])) });
    const api = createClient({ url: org.url, fetch: org.fetch });
    for (const table of owned) {
      const where = { ownerid: { table: "systemuser", where: { lastname: "User" } } };
      const rows = await api.list(table, {
        select: [],
        where,
        expand: { ownerid: { table: "systemuser", select: ["lastname"] } },
      });
      expect(rows.map((row) => row.ownerid["lastname"]))
        .withContext(table)
        .toEqual(["User"]);
    }
    expect(owned.length).toBeGreaterThan(20);
  });
});
