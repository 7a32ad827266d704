// `npm run check:package` runs this with Jest, in a folder of a project that `formwright init` has made.
/* global jest, test */
const { createClient, downloadFile, filterLookup, transaction, uploadFile } = require("xrm-formwright");
const { CrmWebApiLib } = require("xrm-formwright/classic");
const { openProject } = require("xrm-formwright/project");
const { createDataverse, createForm, defineTable } = require("xrm-formwright/testing");

// The first form to open builds the scripts.
jest.setTimeout(120_000);

function setUp() {
  const org = createDataverse({
    metadata: [
      defineTable("kite_region"),
      defineTable("kite_depot", {
        columns: { kite_regionid: { type: "lookup", target: "kite_region" }, kite_plan: "file" },
      }),
    ],
  });
  return { org, api: createClient({ url: org.url, fetch: org.fetch }) };
}

test("the client writes to the organisation, alone and in a transaction", async () => {
  const { api } = setUp();
  await api.create("kite_region", { kite_name: "Größe" });
  await transaction(api, (changes) => void changes.create("kite_region", { kite_name: "North" }));
  const rows = await api.list("kite_region", { select: ["kite_name"] });
  expect(rows.map((row) => row.kite_name).sort()).toEqual(["Größe", "North"]);
});

test("a file goes there and back", async () => {
  const { api } = setUp();
  const depot = await api.create("kite_depot", { kite_name: "Quay" });
  await uploadFile(api, depot, "kite_plan", new File(["Größe"], "plan.txt"));
  const { bytes } = await downloadFile(api, depot, "kite_plan");
  expect(new TextDecoder().decode(bytes)).toBe("Größe");
});

test("a mock form saves", async () => {
  const { org } = setUp();
  const form = createForm({ org, table: "kite_depot", columns: ["kite_name"] });
  await form.change("kite_name", "Quay");
  await form.save();
  expect(org.rows("kite_depot")[0].kite_name).toBe("Quay");
  expect([typeof filterLookup, typeof CrmWebApiLib.EntityReference]).toEqual(["function", "function"]);
});

test("a project's form runs its built script, over an organisation of the kit", async () => {
  const project = await openProject();
  const org = createDataverse({ metadata: project.metadata, rows: require("../rows.json") });
  const form = await project.openForm("account", { org });
  await form.change("name", "Kite Works");
  await form.save();
  expect(form.errors).toEqual([]);
  expect(typeof form.window.Kite.Account.onLoad).toBe("function");
  expect(org.rows("account").map(({ name }) => name)).toContain("Kite Works");
});
