import { readSnapshot } from "../../src/project/snapshot/snapshot.js";
import { defineTable } from "../../src/testing/index.js";
import { useScratchProject } from "../support/scratch-project.js";

describe("The snapshot", () => {
  const project = useScratchProject();
  const read = (files) => {
    project.write(files);
    return readSnapshot(project.folder);
  };

  it("is empty without its folder", () => {
    expect(readSnapshot("metadata")).toEqual({
      tables: [],
      entitySets: {},
      operations: [],
      complexTypes: [],
      enumTypes: [],
    });
  });

  it("takes replies and short definitions side by side", () => {
    const depot = { columns: { fab_seats: "integer" } };
    const { tables } = read({ "Saved reply.json": defineTable("account"), "fab_depot.json": depot, "notes.txt": "" });
    expect(JSON.stringify(tables)).toBe(JSON.stringify([defineTable("account"), defineTable("fab_depot", depot)]));
  });

  it("takes entity sets, and operations declared by hand", () => {
    const index = { formatVersion: 1, entitySets: { team: "teams" }, operations: [{ name: "fab_Go", kind: "action" }] };
    const { entitySets, operations } = read({ "formwright.snapshot.json": index });
    expect([entitySets, operations]).toEqual([{ team: "teams" }, [{ name: "fab_Go", kind: "action", parameters: [] }]]);
  });

  for (const [files, message] of [
    [{ "fab_a.json": { colums: {} } }, /^fab_a.json: .*"colums"/],
    [{ "fab_a.json": [] }, /^fab_a.json must be an object/],
    [{ "a.json": { LogicalName: "a", EntitySetName: "as", PrimaryIdAttribute: "aid" } }, /Attributes is missing/],
    [{ "a.json": defineTable("team"), "team.json": {} }, /a.json and team.json both define team/],
    [{ "formwright.snapshot.json": { formatVersion: 9 } }, /has format 9/],
  ]) {
    it(`says: ${message.source}`, () => expect(() => read(files)).toThrowError(message));
  }
});
