import { zipSync } from "fflate";
import { mkdirSync, symlinkSync } from "node:fs";
import { SourceMap } from "node:module";
import { watchBuilds } from "../../../src/project/build/watch.js";
import { useScratchProject } from "../../support/scratch-project.js";

const BUILD = "build --no-type-check";
const SCRIPT = { entry: "src/fab_/a.js", name: "fab_/a.js", global: "Fab" };
const STYLE = { file: "styles/fab_/a.css", name: "fab_/a.css" };
const SOURCES = { [SCRIPT.entry]: 'export { go } from "./go.js";', "src/fab_/go.js": "", [STYLE.file]: "p{}" };
const go = (text) => ({ "src/fab_/go.js": `// Go.\n\n\nexport function go() {\n  throw new Error("${text}");\n}` });

describe("A build's output", () => {
  const project = useScratchProject();
  beforeEach(() => project.configure({ scripts: [SCRIPT], webResources: [STYLE] }, { ...SOURCES, ...go("one") }));

  async function refusal(line) {
    const contents = () => project.list().map((file) => [file, project.text(file)]);
    const before = contents();
    const message = await project.fails(line);
    expect(contents()).toEqual(before);
    return message;
  }

  it("has a map beside each script, which leads to the user's line, and none in the solution", async () => {
    await project.succeeds(BUILD);
    for (const file of ["dist/fab_/a.js", "dist/fab_/a.min.js"]) {
      const lines = project.text(file).split("\n");
      const line = lines.findIndex((text) => text.includes("throw"));
      const entry = new SourceMap(project.json(`${file}.map`)).findEntry(line, lines[line].indexOf("throw"));
      expect([entry.originalSource, entry.originalLine + 1]).toEqual(["../../src/fab_/go.js", 5]);
    }
    await project.succeeds("pack --unpacked --no-minify --no-type-check");
    expect(project.list("dist/Depots").join()).not.toContain(".map");
    expect(project.text("dist/Depots/WebResources/fab_/a.js")).not.toContain("sourceMappingURL");
  });

  it("ships a script with its map when asked to", async () => {
    await project.succeeds("pack --unpacked --source-maps --no-type-check");
    const [, encoded] = /sourceMappingURL=data:.*base64,(.*)/.exec(project.text("dist/Depots/WebResources/fab_/a.js"));
    expect(JSON.parse(Buffer.from(encoded, "base64")).sources).toEqual(["src/fab_/go.js"]);
  });

  it("replaces no source, whatever path leads to it", async () => {
    expect(await refusal(`${BUILD} --out src`)).toContain("src/fab_/a.js is a source of this project");
    expect(await refusal(`${BUILD} --out styles`)).toContain("styles/fab_/a.css is a source");
    symlinkSync(`${project.folder}/src`, "link", "junction");
    expect(await refusal(`${BUILD} --out link`)).toContain("link/fab_/a.js is a source");
    project.configure({ scripts: [{ ...SCRIPT, name: "fab_/go.js" }], output: "src" });
    expect(await refusal(BUILD)).toContain("src/fab_/go.js is a source");
  });

  it("is not unpacked over someone's file, nor merged over its own entry", async () => {
    const [unpack, entry] = ["pack --unpacked --no-type-check", "dist/Depots/WebResources/fab_/a.js"];
    project.write({ "out/Depots/WebResources/fab_/a.css": "mine" });
    expect(await refusal(`${unpack} --out out`)).toContain("a.css is not as formwright made it");
    await project.succeeds(unpack);
    project.configure({ scripts: [{ ...SCRIPT, entry }] }, { [entry]: "export function go() {}" });
    for (const line of [unpack, "pack --into dist/Depots --no-type-check"]) {
      expect(await refusal(line)).toContain("fab_/a.js is a script's source");
    }
  });

  it("is unpacked over an earlier pack, but not over a file added there, nor if that pack is a source", async () => {
    const unpack = "pack --unpacked --no-type-check";
    const [own, added] = ["a", "b"].map((name) => `dist/Depots/WebResources/fab_/${name}.css`);
    project.configure({ webResources: [STYLE] });
    await project.succeeds(unpack);
    project.write({ [STYLE.file]: "b{}", [added]: "mine" });
    await project.succeeds(unpack);
    expect(project.text(own)).toBe("b{}");
    project.configure({ webResources: [STYLE, { ...STYLE, name: "fab_/b.css" }] });
    expect(await refusal(unpack)).toContain(`${added} is not as formwright made it`);
    project.configure({ webResources: [STYLE, { file: own, name: "fab_/c.css" }] }, { [own]: "mine" });
    expect(await refusal(unpack)).toContain(`${own} is a source of this project`);
    project.configure({ webResources: [STYLE], sources: ["dist/Depots"] });
    expect(await refusal(unpack)).toMatch(/Solution.xml is a source of this project.*pack --into/);
  });

  it("is warned of when a pattern would take it for a source", async () => {
    project.configure({ webResources: [{ file: "**/*.css", name: "fab_/" }] });
    expect((await project.run(BUILD)).errors).toBe("");
    expect((await project.run(`${BUILD} --out out`)).errors).toContain("now matches out/fab_/styles/fab_/a.css");
  });

  for (const file of ["out/fab_/a.js", "out/fab_/a.min.js", "out/fab_/a.css", "dist/fab_/a.js", "dist/fab_/a.css"]) {
    it(`does not replace someone's ${file}`, async () => {
      project.write({ [file]: "mine" });
      expect(await refusal(`${BUILD} --out ${file.split("/")[0]}`)).toContain(`${file} is not as formwright made it`);
    });
  }

  it("replaces what it made, but not a copy that was edited since", async () => {
    mkdirSync("node_modules");
    await project.succeeds(`${BUILD} --out out`);
    project.write({ ...go("two"), [STYLE.file]: "b{}" });
    await project.succeeds(`${BUILD} --out out`);
    expect([project.text("out/fab_/a.css"), project.text("out/fab_/a.min.js")]).toEqual([
      "b{}",
      jasmine.stringContaining("two"),
    ]);
    project.write({ "out/fab_/a.css": "mine" });
    expect(await refusal(`${BUILD} --out out`)).toContain("out/fab_/a.css is not as formwright made it");
  });

  it("replaces what the first release made, and keeps a copy of what bears no mark", async () => {
    project.write({
      "out/fab_/a.js": "(function (exports) {\n\t'use strict';\n\n})(this.Fab = this.Fab || {});",
      "out/fab_/a.min.js": "!function(){}();",
      "out/fab_/a.css": "old{}",
    });
    const { code, errors } = await project.run(`${BUILD} --out out`);
    expect([code, project.text("out/fab_/a.css")]).toEqual([0, "p{}"]);
    expect(project.text(/^warning: .* kept as (.*)\.$/.exec(errors)[1])).toBe("old{}");
  });

  it("replaces its own zip, and not an export of the same name", async () => {
    await project.succeeds("pack --no-type-check");
    project.write(go("two"));
    await project.succeeds("pack --no-type-check");
    project.write({ "dist/Depots_1_2_0.zip": zipSync({ "solution.xml": new Uint8Array(1) }) });
    expect(await refusal("pack --no-type-check")).toContain("Depots_1_2_0.zip is not as formwright made it");
  });

  it("is written after each save with --watch, with the map inside, and outlives an error", async () => {
    const stop = new AbortController();
    const saves = [{ "src/fab_/go.js": "export function (" }, go("three")];
    const print = (line) => line.startsWith("Watching") && (saves[0] ? project.write(saves.shift()) : stop.abort());
    const { code, errors } = await project.run(`${BUILD} --watch`, { print, signal: stop.signal });
    expect([code, errors]).toEqual([0, jasmine.stringContaining("error: src/fab_/go.js:1:")]);
    expect(project.text("dist/fab_/a.js")).toMatch(/three[^]*sourceMappingURL=data:/);
  });
});

describe("A watcher that checks types late", () => {
  const project = useScratchProject();

  it("gives the script first and its type errors after it, and watches a file of types", async () => {
    const entry = (value) => ({ "a.ts": `import type { Seats } from "./b.js"; export const a: Seats = ${value};` });
    project.configure(
      { scripts: [{ ...SCRIPT, entry: "a.ts" }] },
      { ...entry(1), "b.ts": "export type Seats = number;", "tsconfig.json": { compilerOptions: { lib: ["es5"] } } },
    );
    const builds = watchBuilds(undefined, { checksLate: true, minify: false });
    const next = async () => (await builds.next()).value;
    try {
      expect((await next()).errors).toEqual([]);
      project.write(entry('"nine"'));
      const early = await next();
      expect([early.errors, String(early.resources[0].content)]).toEqual([[], jasmine.stringContaining("nine")]);
      expect((await next()).errors).toEqual([jasmine.stringMatching(/^a.ts:1:\d+: Type 'string'/)]);
      project.write({ "b.ts": "export type Seats = number | string;" });
      expect((await next()).errors).toEqual([]);
    } finally {
      await builds.return();
    }
  });
});
