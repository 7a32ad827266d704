import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { packageFile } from "../../src/project/package-files.js";
import { idOf } from "../../src/solution/package/ids.js";
import { useEnvironment } from "./environment.js";
import { useScratchProject } from "../support/scratch-project.js";

const [A, B] = ["a", "b"].map((name) => ({ file: `${name}.css`, name: `fab_/${name}.css` }));
const id = (number) => `00000000-0000-4000-8000-00000000000${number}`;
const PUBLISHER = { publisherid: id(1), uniquename: "fabrikam", customizationprefix: "fab" };
const SOLUTION = { solutionid: id(2), uniquename: "Depots", publisherid: { entityType: "publisher", id: id(1) } };
const STORED = { webresourceid: id(3), name: "fab_/A.css", webresourcetype: 2, content: btoa("a{}") };

describe("formwright deploy", () => {
  const project = useScratchProject();
  const environment = useEnvironment(project);
  const contents = () => environment.org.rows("webresource").map(({ name, content }) => `${name} ${atob(content)}`);
  const open = (rows) => environment.open({ rows: { publisher: [PUBLISHER], solution: [SOLUTION], ...rows } });
  beforeEach(() => project.configure({ webResources: [A, B] }, { "a.css": "a{}", "b.css": "b{}" }));

  it("creates the publisher, the solution and the web resources, under the ids that pack gives them", async () => {
    expect((await project.succeeds("deploy")).split("\n")).toEqual([
      "Created the publisher fabrikam and the solution Depots",
      "Created fab_/a.css",
      "Created fab_/b.css",
      `Published 2 of 2 web resources at ${environment.org.url}`,
    ]);
    const { org, published } = environment;
    expect(contents()).toEqual(["fab_/a.css a{}", "fab_/b.css b{}"]);
    expect(org.rows("solution")[0].publisherid.id).toBe(org.rows("publisher")[0].publisherid);
    expect(org.rows("solutioncomponent").map(({ objectid }) => objectid)).toEqual([idOf(A.name), idOf(B.name)]);
    expect(published).toEqual([[A.name, B.name]]);
  });

  it("writes and publishes only what has changed, or all with --force", async () => {
    await project.succeeds("deploy");
    environment.takeWrites();
    expect(await project.succeeds("deploy")).toMatch(/^Nothing to publish/);
    expect(environment.takeWrites()).toEqual([]);

    project.write({ "b.css": "b{top:0}" });
    await project.succeeds("deploy");
    expect(environment.takeWrites()).toEqual(["PATCH webresourceset", "POST PublishXml"]);
    expect(contents()).toEqual(["fab_/a.css a{}", "fab_/b.css b{top:0}"]);

    await project.succeeds("deploy --force");
    expect(environment.published.slice(1)).toEqual([[B.name], [A.name, B.name]]);
  });

  it("ends by itself as a process of its own, with no timer left", async () => {
    const args = [packageFile("dist/cli/main.js"), "deploy"];
    const { stdout, stderr } = await promisify(execFile)(process.execPath, args, { env: project.variables });
    expect([stdout, stderr]).toEqual([jasmine.stringContaining("Published 2 of 2"), ""]);
  });

  it("uploads a script with its map only with --source-maps", async () => {
    const source = "export function run() { return 7; }";
    project.configure({ scripts: [{ entry: "a.js", name: "fab_/a.js", global: "A" }] }, { "a.js": source });
    await project.succeeds("deploy --source-maps --no-type-check");
    const [, encoded] = /sourceMappingURL=data:.*base64,(.*)/.exec(contents()[0]);
    expect(JSON.parse(atob(encoded)).sourcesContent).toEqual([source]);

    await project.succeeds("deploy --no-type-check");
    expect(contents()).toEqual([jasmine.stringMatching(/^fab_\/a\.js (?![^]*sourceMappingURL)/)]);
  });

  it("only reads with --dry-run", async () => {
    open({ webresource: [{ ...STORED, content: "" }] });
    expect((await project.succeeds("deploy --dry-run")).split("\n")).toEqual([
      "Would update fab_/a.css",
      "Would add fab_/a.css to Depots",
      "Would create fab_/b.css",
      `Would publish 2 of 2 web resources at ${environment.org.url}`,
    ]);
    expect(environment.takeWrites()).toEqual([]);
  });

  it("adopts a maker's web resource, and keeps its id, its label and its column dependencies", async () => {
    const column = '<Dependency componentType="Attribute"><Attribute attributeName="fax" /></Dependency>';
    open({
      webresource: [{ ...STORED, displayname: "Mine", dependencyxml: `<Dependencies>${column}</Dependencies>` }],
    });
    project.configure({ webResources: [{ ...A, dependencies: [B.name], description: "R&D's" }, B] });
    expect(await project.succeeds("deploy")).toMatch(/^Created fab_\/b.css\nUpdated fab_\/a.css\nAdded/);

    const [{ webresourceid, displayname, description, dependencyxml }] = environment.org.rows("webresource");
    expect([webresourceid, displayname, description]).toEqual([id(3), "Mine", "R&D's"]);
    expect(dependencyxml).toContain('<Library name="fab_/b.css"');
    expect(dependencyxml).toContain(column);
    expect(await project.succeeds("deploy")).toMatch(/^Nothing to publish/);
  });

  it("finds more web resources than one request asks for", async () => {
    project.configure({ webResources: Array.from({ length: 45 }, (_, index) => ({ ...A, name: `fab_${index}` })) });
    expect(await project.succeeds("deploy")).toContain("Published 45 of 45");
    expect(await project.succeeds("deploy")).toMatch(/^Nothing to publish/);
  });

  for (const [rows, message] of [
    [{ solution: [{ ...SOLUTION, ismanaged: true }] }, "Depots is managed in this environment."],
    [{ publisher: [{ ...PUBLISHER, customizationprefix: "new" }] }, 'has the prefix "new", not "fab".'],
    [{ webresource: [{ ...STORED, name: B.name, webresourcetype: 3 }] }, "fab_/b.css has another type than css"],
  ]) {
    it(`writes nothing when: ${message}`, async () => {
      open(rows);
      expect(await project.fails("deploy")).toContain(message);
      expect(environment.takeWrites()).toEqual([]);
    });
  }

  it("writes nothing when the build fails", async () => {
    project.configure({ webResources: [A, { ...B, file: "gone.css" }] });
    expect(await project.fails("deploy")).toContain("gone.css does not exist");
    expect(environment.takeWrites()).toEqual([]);
  });

  it("waits out a 429", async () => {
    open();
    environment.org.failNext({ status: 429, retryAfter: 0 }, /^POST .*webresourceset/);
    await project.succeeds("deploy");
    expect(environment.takeWrites()).toEqual([...Array(3).fill("POST webresourceset"), "POST PublishXml"]);
    expect(contents().length).toBe(2);
  });

  it("renews a token that expires half-way", async () => {
    const { entra } = environment;
    environment.before = ({ url }) => url.endsWith("PublishXml") && entra.valid.delete("token-1");
    await project.succeeds("deploy");
    expect([entra.requests.length, environment.published]).toEqual([2, [[A.name, B.name]]]);
  });

  it("publishes nothing when an upload fails, and gives the service's reason", async () => {
    environment.org.failNext({ status: 403, message: "No\r\nprivilege" }, ({ body }) => body?.name === B.name);
    expect(await project.fails("deploy")).toMatch(
      /^Could not create fab_\/b.css: .*No privilege.* No update was published/,
    );
    expect(environment.published).toEqual([]);
  });

  it("says so when only publishing fails", async () => {
    environment.org.failNext({ status: 400, message: "An import is running." }, "PublishXml");
    expect(await project.fails("deploy")).toMatch(/^Uploaded, but not published: .*An import is running.*--force/);
  });

  it("with --watch deploys each save, and outlasts a broken config and a failed publish", async () => {
    const stop = new AbortController();
    const steps = [
      () => project.write({ "a.css": "a{top:0}" }),
      () => project.write({ "formwright.config.json": "{" }),
      () => {
        environment.org.failNext({ status: 400, message: "Busy." }, "PublishXml");
        project.configure({ webResources: [A, B] }, { "b.css": "b{top:0}" });
      },
      () => project.write({ "a.css": "a{top:1px}" }),
      () => stop.abort(),
    ];
    const print = (line) => line.startsWith("Watching") && steps.shift()();
    const { code, errors } = await project.run("deploy --watch", { print, signal: stop.signal });

    expect([code, errors]).toEqual([0, jasmine.stringMatching(/^error: .*not valid JSON.*\nerror: .*Busy.*$/)]);
    expect(environment.published).toEqual([[A.name, B.name], [A.name], [A.name, B.name]]);
    expect(contents()).toEqual(["fab_/a.css a{top:1px}", "fab_/b.css b{top:0}"]);
  });

  describe("--import", () => {
    let sent;

    /** The job moves on by one step whenever the command asks after it. */
    function importEndsIn(outcome) {
      open({ webresource: [STORED, { name: "fab_/other.css" }] });
      environment.org.addAction("ImportSolutionAsync", ({ parameters, create }) => {
        sent = parameters;
        const job = create("asyncoperation", { statecode: 2, statuscode: 20 });
        return { AsyncOperationId: job.id, ImportJobKey: parameters.ImportJobId };
      });
      const steps = [undefined, 35.5, 35.9, 80];
      environment.before = async ({ url }) => {
        const [job] = /asyncoperations\(.*?\)/.exec(url) ?? [];
        if (!job) return;
        if (steps.length === 0) return environment.send("PATCH", job, { statecode: 3, ...outcome });
        const progress = steps.shift();
        if (progress) await environment.send("PATCH", `importjobs(${sent.ImportJobId})`, { progress });
      };
    }

    it("sends the zip that pack writes, shows progress, and publishes the solution's web resources", async () => {
      importEndsIn({ statuscode: 30 });
      const output = await project.succeeds("deploy --import");
      expect(output.split("\n").slice(1)).toEqual(["35%", "80%", "Imported Depots 1.2.0 (unmanaged)"]);
      expect(environment.published).toEqual([[STORED.name]]);
      await project.succeeds("pack");
      expect(sent.CustomizationFile).toBe(project.bytes("dist/Depots_1_2_0.zip").toString("base64"));
    });

    it("takes a zip with no project, and does not publish a managed one", async () => {
      importEndsIn({ statuscode: 30 });
      await project.succeeds("pack --managed");
      project.write({ "formwright.config.json": "" });
      expect(await project.succeeds("deploy --import dist/Depots_1_2_0_managed.zip")).toContain("(managed)");
      expect(environment.takeWrites()).toEqual(["POST ImportSolutionAsync"]);
    });

    it("fails with the job's reason", async () => {
      importEndsIn({ statuscode: 31, friendlymessage: "A dependency\nis missing.", message: "at Microsoft.Crm" });
      expect(await project.fails("deploy --import")).toBe(
        `The import failed: A dependency is missing. (import job ${sent.ImportJobId})`,
      );
      expect(environment.published).toEqual([]);
    });

    it("says that the job may go on when it loses sight of it", async () => {
      importEndsIn({ statuscode: 30 });
      environment.org.failNext({ status: 403 }, "asyncoperations");
      expect(await project.fails("deploy --import")).toMatch(/^The import may still be running/);
    });

    it("sends nothing for a dry run, a file that is no solution, or options that do not go together", async () => {
      expect(await project.succeeds("deploy --import --managed --dry-run")).toMatch(/^Would import Depots 1.2.0 \(man/);
      expect(await project.fails("deploy --import a.css")).toMatch(/^a.css is no solution zip/);
      expect(await project.fails("deploy --managed")).toContain("deploy --import --managed");
      expect((await project.run("deploy --import --watch")).code).toBe(2);
      expect(environment.takeWrites()).toEqual([]);
    });
  });
});
