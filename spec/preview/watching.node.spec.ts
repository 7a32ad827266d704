import { EventEmitter, on } from "node:events";
import { startPreview } from "../../src/preview/server/preview.js";
import { useScratchProject } from "../support/scratch-project.js";
import { unpackedSolution } from "../support/unpacked-solution.js";

describe("the preview's watcher", () => {
  const project = useScratchProject();
  let preview, builds;
  afterEach(() => preview.stop());

  const nextErrors = async () => (await builds.next()).value[0].errors;
  const served = async (path) => (await fetch(`${preview.url}${path}`)).text();

  async function start() {
    const events = new EventEmitter();
    builds = on(events, "build");
    preview = await startPreview({ port: 0, typeCheck: false, onBuild: (status) => events.emit("build", status) });
    return nextErrors();
  }
  function errorsAfter(files) {
    project.write(files);
    return nextErrors();
  }

  it("takes a change deep in an unpacked solution, and a new solution beside it", async () => {
    project.configure({ sources: ["solutions"] }, unpackedSolution("solutions/team"));
    expect(await start()).toEqual([]);
    expect(await errorsAfter({ "solutions/team/WebResources/fab_/Old.js": "var Newer;" })).toEqual([]);
    expect(await served("WebResources/fab_/Old.js")).toContain("var Newer;");

    const other = Object.entries(unpackedSolution("solutions/other", { name: "Other" }));
    const renamed = other.map((pair) => pair.map((text) => text.replaceAll("Old.js", "Second.js")));
    expect(await errorsAfter(Object.fromEntries(renamed))).toEqual([]);
    expect(await served("WebResources/fab_/Second.js")).toContain("space.onSave");
  });

  it("takes a change in what the custom APIs import, though that was missing, then broken", async () => {
    const apis = 'import { price } from "./lib/price.js"; export const functions = { fab_Price: () => ({ price }) };';
    project.configure({ customApis: "apis/all.ts" }, { "apis/all.ts": apis, "metadata/fab_van.json": {} });
    const failure = [jasmine.stringContaining("cannot be built")];
    expect(await start()).toEqual(failure);
    expect(await errorsAfter({ "apis/lib/price.ts": "export const price = (;" })).toEqual(failure);
    for (const price of [7, 800]) {
      expect(await errorsAfter({ "apis/lib/price.ts": `export const price = ${price};` })).toEqual([]);
      expect(JSON.parse(await served("api/data/v9.2/fab_Price()")).price).toBe(price);
    }
  });
});
