import { readdirSync } from "node:fs";
import { readFetch } from "../../src/testing/dataverse/fetch-xml/read-fetch.js";
import { dataPath, readText } from "./real-data.js";

describe("the FetchXML of real solutions' views", () => {
  it("has no element or attribute that the simulator refuses", () => {
    const files = readdirSync(dataPath("solutions"), { recursive: true }).filter((file) => file.endsWith(".xml"));
    const views = files.flatMap((file) => readText("solutions", file).match(/<fetch[\s>].*?<\/fetch>/gs) ?? []);
    for (const view of views)
      expect(() => readFetch(view))
        .withContext(view)
        .not.toThrow();
    expect(views.length).toBeGreaterThan(20);
    console.log(`\n${views.length} views read`);
  });
});
