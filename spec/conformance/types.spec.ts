import { build } from "esbuild";
import { cpSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import * as library from "xrm-formwright";
import { createDataverse } from "xrm-formwright/testing";
import { generateTypes } from "../../src/project/types/generate.js";
import { createCompiler, evaluate } from "../project/types/compiler.js";
import { dataPath, readEntityDefinitions, readText } from "./real-data.js";

const ID = "00000000-0000-4000-8000-000000000001";

describe("Types generated from the real metadata", () => {
  const script = readFileSync("spec/project/types/real-script.ts", "utf8");
  let files, counts, tables;

  beforeAll(() => {
    const folder = mkdtempSync(join(tmpdir(), "formwright types "));
    cpSync(dataPath("metadata/entity-definitions-v9.0"), folder, { recursive: true });
    cpSync(dataPath("metadata/csdl-v8.2.xml"), join(folder, "operations.xml"));
    ({ files, counts } = generateTypes({ metadata: folder, forms: [] }));
    rmSync(folder, { recursive: true });
    tables = evaluate(files.get("tables.ts"));
  });

  it("have every table, action and function", () => {
    const names = [...readText("metadata/csdl-v8.2.xml").matchAll(/<(?:Action|Function) Name="(\w+)"/g)];
    expect(counts).toEqual({ table: 29, form: 0, operation: 149 + 174 });
    expect(Object.keys(tables).sort()).toEqual(
      readEntityDefinitions()
        .map((table) => table.LogicalName)
        .sort(),
    );
    expect(new Set(Object.keys(evaluate(files.get("operations.ts"))))).toEqual(new Set(names.map(([, name]) => name)));
  });

  it("compile, and so does a script that uses them", () => {
    expect(createCompiler(new Map([...files, ["real-script.ts", script]])).generatedProblems()).toEqual([]);
  });

  it("give short errors on tables of hundreds of columns", () => {
    const prelude = `
      import * as fw from "xrm-formwright";
      import * as schema from "./tables.js";
      import * as operations from "./operations.js";
      const api = fw.createClient({ schema });
      declare const id: string, team: fw.Lookup<"team">;`;
    const { accepts, refuses } = createCompiler(files, prelude);
    accepts(`
      api.create("contact", { subscriptionid: id });
      api.update("account", id, { statecode: 1 });
      api.upsert("contact", { emailaddress1: "ito@example.org" }, { lastname: "Ito" });
      fw.callFunction(api, operations.RetrievePrincipalAccess, { Target: team }, { boundTo: team });
      const loose: fw.Client = api;
    `);
    refuses(
      [`api.list("contcat");`, `'"contcat"' is not assignable`],
      [`api.list("lead", { select: ["lastnme"] });`, `'keyof LeadColumns'. Did you mean '"lastname"'?`],
      [`api.list("contact", { select: ["subscriptionid"] });`, "keyof ContactColumns"],
      [`api.list("lead", { where: { lastnme: "" } });`, "lead has no column lastnme"],
      [`api.get("lead", { lastnme: "" });`, "lead has no column lastnme"],
      [
        `api.create("contact", { parentcustomerid: team });`,
        `'"team"' is not assignable to type '"account" | "contact"'`,
      ],
      [`api.create("contact", { fullname: "" });`, "contact.fullname is read-only"],
      [`api.create("account", { statecode: 1 });`, "account.statecode cannot be set on create"],
      [`api.update("account", id, { importsequencenumber: 1 });`, "cannot be set on update"],
      [`api.create("task", { ownerid: { entityType: "lead", id } });`, `'"lead"' is not assignable`],
      [`fw.callAction(api, operations.WinOpportunity, { Status: 3 });`, "'OpportunityClose' is missing"],
    );
  });

  it("run that script with no request for metadata", async () => {
    const org = createDataverse({ metadata: readEntityDefinitions() });
    org.addAction("QualifyLead", {
      boundTo: "lead",
      handler: () => ({ value: [{ "@odata.type": "#Microsoft.Dynamics.CRM.contact", contactid: ID }] }),
    });
    const modules = {
      "xrm-formwright": library,
      "./tables.js": tables,
      "./operations.js": evaluate(files.get("operations.ts")),
    };
    expect(await evaluate(script, modules).run({ url: org.url, fetch: org.fetch })).toEqual({
      parents: [["Ito", "Kite Works"]],
      primaryContact: "Abe",
      staff: ["Ito", "Mori", "Sato"],
      recipients: jasmine.arrayWithExactContents(["contact", "kim@example.org"]),
      notes: 1,
      qualified: ["contact"],
      filter: '<filter type="and"><condition attribute="estimatedvalue" operator="gt" value="500"/></filter>',
    });
    expect(org.requests.length).toBeGreaterThan(10);
    expect(org.requests.filter(({ url }) => /EntityDefinitions|\$metadata/.test(url))).toEqual([]);
  });

  it("bind every writable lookup between the tables by its real name, and send no other, from a schema of one table", async () => {
    const definitions = readEntityDefinitions();
    const sets = new Map(definitions.map((table) => [table.LogicalName, table.EntitySetName]));
    let checked = 0;
    for (const { LogicalName: name, ManyToOneRelationships, Attributes } of definitions) {
      const sent = [];
      const fetch = async (url, { method, body }) => (sent.push([method, body]), new Response(null, { status: 204 }));
      const api = library.createClient({ url: "https://org.example", fetch, schema: { [name]: tables[name] } });
      for (const relationship of ManyToOneRelationships) {
        const { ReferencingAttribute: column, ReferencedEntity: entityType } = relationship;
        const { Targets, IsValidForCreate, IsValidForUpdate } =
          Attributes.find(({ LogicalName }) => LogicalName === column) ?? {};
        if (!sets.has(entityType) || !Targets?.includes(entityType)) continue;
        await api.update(name, ID, { [column]: { entityType, id: ID } });
        const key = `${relationship.ReferencingEntityNavigationPropertyName}@odata.bind`;
        const body = IsValidForCreate || IsValidForUpdate ? { [key]: `/${sets.get(entityType)}(${ID})` } : {};
        expect(sent.splice(0)).toEqual([["PATCH", JSON.stringify(body)]]);
        checked++;
      }
    }
    expect(checked).toBeGreaterThan(250);
  });

  it("put only the imported table in a bundle", async () => {
    const contents = `${files.get("tables.ts").replaceAll(/^export /gm, "")}\nexport { territory };`;
    const { outputFiles } = await build({
      stdin: { contents, loader: "ts" },
      bundle: true,
      format: "esm",
      write: false,
    });
    expect(outputFiles[0].text.match(/^ {2}set: .*/gm)).toEqual(['  set: "territories",']);
  });
});
