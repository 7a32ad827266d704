import { unzipSync } from "fflate";
import { cpSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { createDataverse } from "xrm-formwright/testing";
import { loadProject, readRows, readSnapshot } from "../../src/project/door.js";
import { useScratchProject } from "../support/scratch-project.js";

// sample/ is the sample project as release 0.1.0 stored it, less its e-mail import. It never changes.
const FROZEN = resolve("spec/released/sample");

describe("a project stored with release 0.1.0", () => {
  const project = useScratchProject();
  beforeEach(() => cpSync(FROZEN, project.folder, { recursive: true }));

  it("type-checks, builds and packs unchanged, with the same ids", async () => {
    const stored = project.list();
    project.linkLibrary();
    await project.succeeds("pack");

    const zip = unzipSync(project.bytes("dist/FormwrightSample_1_0_0.zip"));
    const xml = Buffer.from(zip["customizations.xml"]).toString();
    const ids = [...xml.matchAll(/<WebResourceId>\{(.*)\}<.*\s*<Name>(.*)</g)].map(([, id, name]) => [name, id]);
    expect(Object.fromEntries(ids)).toEqual({
      "fw_/lead-classic.js": "0b97821c-5b2f-5b93-bacf-b4bea84fe754",
      "fw_/lead.js": "0b42adb9-4151-5afe-993f-bc2e627e3f4c",
      "fw_/locality-note.js": "d1e91709-8027-51fb-b244-acbb7b8200b2",
    });
    for (const file of stored) expect(project.text(file)).toBe(readFileSync(join(FROZEN, file), "utf8"));
  });

  it("opens its tables with all of its rows", () => {
    const stored = loadProject();
    const org = createDataverse({ metadata: readSnapshot(stored.metadata).tables, rows: readRows(stored) });
    for (const [table, rows] of Object.entries(project.json("rows.json"))) {
      const ids = rows.map((row) => row[`${table}id`]).filter(Boolean);
      expect(org.rows(table).map((row) => row[`${table}id`])).toEqual(jasmine.arrayContaining(ids));
      expect(org.rows(table).length).toBeGreaterThanOrEqual(rows.length);
    }
  });
});
