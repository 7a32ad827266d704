import { readFileSync } from "node:fs";
import { parameterXml } from "../../src/cli/deploy/publish.js";
import { packageFile } from "../../src/project/package-files.js";
import { readSnapshot } from "../../src/project/snapshot/snapshot.js";
import { readCsdl } from "../../src/project/snapshot/csdl.js";
import { tidied } from "../../src/cli/pull/tables.js";
import { readFormXml } from "../../src/solution/forms/form-xml.js";
import { useEnvironment } from "../cli/environment.js";
import { useScratchProject } from "../support/scratch-project.js";
import { listFiles, readEntityDefinitions, readJson, readText } from "./real-data.js";
import { schemaErrors } from "./xsd.js";

const csdl = readText("metadata/csdl-v8.2.xml");

describe("A deployment", () => {
  const project = useScratchProject();
  const environment = useEnvironment(project);
  beforeEach(() => project.configure({ webResources: [{ file: "a.css", name: "fab_a" }] }, { "a.css": "a{}" }));

  it("publishes with XML that validates against the XSD", async () => {
    expect(await schemaErrors(parameterXml(["00000000-0000-4000-8000-000000000001"]), "ParameterXml.xsd")).toEqual([]);
  });

  it("writes only columns that the real $metadata has", async () => {
    await project.succeeds("deploy");
    for (const [set, type] of Object.entries({
      publishers: "publisher",
      solutions: "solution",
      webresourceset: "webresource",
    })) {
      const { body } = environment.org.requests.find(({ method, url }) => method === "POST" && url.endsWith(set));
      const declared = new RegExp(`<EntityType Name="${type}".*?</EntityType>`, "s").exec(csdl)[0];
      const unknown = Object.keys(body).filter((key) => !declared.includes(`Property Name="${key.split("@")[0]}"`));
      expect(unknown).withContext(set).toEqual([]);
    }
  });

  it("follows an import through the real replies", async () => {
    const replies = { ImportSolutionAsync: "solution-import-async", asyncoperations: "solution-import-operation" };
    project.variables.FORMWRIGHT_TOKEN = "ready-token";
    const fetch = async (url) => Response.json(readJson(`replies/${replies[/v9\.2\/(\w+)/.exec(url)[1]]}.json`));
    expect(await project.succeeds("deploy --import --managed", { fetch })).toContain("Imported Depots");
  });
});

describe("A pull", () => {
  const project = useScratchProject();
  const environment = useEnvironment(project);

  it("reads every operation of the real $metadata", () => {
    const { operations } = readCsdl(csdl);
    const count = (wanted) => operations.filter(({ kind }) => kind === wanted).length;
    expect([count("action"), count("function")]).toEqual([149, 174]);
  });

  it("keeps of an untrimmed real reply what a form needs", () => {
    const real = readJson("metadata/entity-definition-untrimmed-v9.0.json");
    const needed = ({ Attributes }) =>
      new Set(
        Attributes.map((column) =>
          [column.LogicalName, column.RequiredLevel.Value, column.DisplayName.UserLocalizedLabel?.Label].join(),
        ),
      );
    expect(needed(tidied(real))).toEqual(needed(real));
  });

  it("saves real tables and forms that read back the same", async () => {
    const metadata = readEntityDefinitions();
    const originals = listFiles("forms", ".xml").map((file) => /<form[ >].*<\/form>/s.exec(readText("forms", file))[0]);
    const systemform = originals.map((formxml, index) => ({
      name: String(index).padStart(2, "0"),
      objecttypecode: "account",
      type: 2,
      formactivationstate: 1,
      formxml,
    }));
    environment.open({ metadata, csdl, rows: { systemform } });
    project.configure({});
    await project.succeeds(["pull", ...metadata.map(({ LogicalName }) => LogicalName)]);

    const { tables, operations } = readSnapshot("metadata");
    const names = (table) => [
      table.EntitySetName,
      table.Attributes.map(({ LogicalName }) => LogicalName).sort(),
      table.ManyToOneRelationships.map((relationship) => relationship.ReferencingEntityNavigationPropertyName).sort(),
    ];
    expect(tables.map(names)).toEqual(metadata.map(names));
    expect(operations.find(({ name }) => name === "QualifyLead").boundTo).toBe("mscrm.lead");

    const read = (xml) => ({ ...readFormXml(xml), id: undefined, name: undefined });
    const pulled = project.list("metadata/forms").map((file) => project.text(`metadata/forms/${file}`));
    expect(pulled.map(read)).toEqual(originals.map(read));
  });
});

describe("The form that init writes", () => {
  it("validates against the XSD", async () => {
    expect(await schemaErrors(readFileSync(packageFile("templates/forms/account.xml"), "utf8"), "FormXml.xsd")).toEqual(
      [],
    );
  });
});
