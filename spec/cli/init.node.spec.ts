import { join } from "node:path";
import { ownDependency } from "../../src/cli/init/own-dependency.js";
import { manifest } from "../../src/project/package-files.js";
import { useScratchProject } from "../support/scratch-project.js";

describe("formwright init", () => {
  const project = useScratchProject();

  it("writes a project under the user's names, which packs", async () => {
    project.linkLibrary();
    await project.succeeds(["init", "my crm", "--prefix", "Kite", "--publisher", "kiteworks", "--yes"]);
    const { publisher, solution, scripts } = project.json("my crm/formwright.config.json");
    expect([publisher, solution.name]).toEqual([{ name: "kiteworks", prefix: "kite" }, "KiteScripts"]);
    expect(scripts).toEqual([{ entry: "src/account.ts", name: "kite_/account.js", global: "Kite.Account" }]);
    expect(project.list("my crm")).toEqual(jasmine.arrayContaining([".gitignore", "metadata/kite_depot.json"]));
    for (const file of project.list("my crm"))
      expect(project.text(`my crm/${file}`)).not.toMatch(/\bfab(?![\w-]{2})|fab_|Fab/);

    await project.succeeds(["types", "--check", "--project", "my crm"]);
    await project.succeeds(["pack", "--project", "my crm"]);
    expect(project.list("my crm/dist")).toEqual(["KiteScripts_1_0_0.zip"]);
  });

  it("asks for the names, and again after a wrong answer", async () => {
    const [questions, answers] = [[], ["k", "kite", "", " Depots "]];
    const ask = async (question) => (questions.push(question), answers.shift());
    const { code, errors } = await project.run("init", { ask });
    expect([code, errors]).toEqual([0, jasmine.stringContaining("Use 2 to 8 letters and digits")]);
    expect(questions.slice(2)).toEqual(["Publisher's unique name (kite): ", "Solution's unique name (KiteScripts): "]);
    expect(project.json("formwright.config.json").solution.name).toBe("Depots");
  });

  for (const [line, message] of [
    ["init", "The publisher's prefix is missing. Pass it, such as --prefix fab."],
    ["init --prefix fab_", '--prefix cannot be "fab_". Use 2 to 8 letters'],
    ["init --prefix fab --solution a-b", '--solution cannot be "a-b".'],
  ]) {
    it(`writes nothing on "${line}" without a terminal`, async () => {
      expect(await project.fails(line)).toContain(message);
      expect(project.list()).toEqual([]);
    });
  }

  it("adds to a package.json, and keeps its dependency, its scripts and its layout", async () => {
    const own = {
      name: "mine",
      scripts: { build: "make", test: 'echo "Error: no test specified" && exit 1' },
      dependencies: { "xrm-formwright": "file:../formwright.tgz" },
      devDependencies: { vitest: "3" },
    };
    const text = `\uFEFF${JSON.stringify(own, null, "\t").replaceAll("\n", "\r\n")}`;
    project.write({ "package.json": text, ".gitignore": "mine" });
    const output = await project.succeeds("init --prefix fab --yes");

    const { name, scripts, dependencies, devDependencies } = project.json("package.json");
    expect([name, dependencies, scripts.build, scripts.test]).toEqual(["mine", own.dependencies, "make", "vitest run"]);
    expect(devDependencies).toEqual({ vitest: "3", "@types/xrm": manifest.dependencies["@types/xrm"] });
    expect(project.text("package.json")).toContain('{\r\n\t"name"');
    expect(project.text(".gitignore")).toBe("mine");
    expect(output).toContain('Kept your "build" script.');
  });

  for (const [files, message] of [
    [{ "src/account.ts": "mine" }, "init would overwrite src/account.ts, so it wrote nothing."],
    [{ "formwright.config.json": "mine" }, "formwright.config.json exists already."],
    [{ "package.json": "mine" }, "package.json is not valid JSON"],
    [{ "generated/tables.ts": "mine" }, "init would overwrite generated/tables.ts, so it wrote nothing."],
    [{ src: "mine" }, "Cannot write to ."],
  ]) {
    const [file] = Object.keys(files);
    it(`stops at the user's ${file}`, async () => {
      project.write(files);
      expect(await project.fails("init --prefix fab --yes")).toContain(message);
      expect([project.list(), project.text(file)]).toEqual([[file], "mine"]);
    });
  }

  describe("takes the package from where this copy came:", () => {
    const dependency = (home) => ownDependency(join(project.folder, "crm"), join(project.folder, home));

    it("a checkout", () => expect(dependency("checkout")).toBe("file:../checkout"));
    it("a global install", () => expect(dependency("node_modules/xrm-formwright")).toBe(`^${manifest.version}`));
    for (const [source, expected] of [
      ["file:packs/a.tgz", "file:../packs/a.tgz"],
      ["git+file:///repos/formwright#v1", "git+file:///repos/formwright#v1"],
      ["latest", `^${manifest.version}`],
    ]) {
      it(source, () => {
        project.write({ "package.json": { devDependencies: { "xrm-formwright": source } } });
        expect(dependency("node_modules/xrm-formwright")).toBe(expected);
      });
    }
  });
});
