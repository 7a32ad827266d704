import { readFileSync } from "node:fs";
import * as Formwright from "xrm-formwright";
import { setUp } from "./support/organisation.js";

const AsyncFunction = (async () => {}).constructor;

describe("the script of the first-run check-list", () => {
  it("passes on the simulator, and deletes its rows", async () => {
    const [, script] = /```js\n([^]*?)```/.exec(readFileSync("docs/first-run.md", "utf8"));
    const { api, org } = setUp({ org: { assume: { partiesReplaceAllRoles: true } } });
    const lines = [];
    await new AsyncFunction("Formwright", "console", script)(
      { ...Formwright, createClient: () => api },
      { log: (...line) => lines.push(line) },
    );
    expect(lines.length).toBe(script.split(" check(").length - 1);
    expect(lines.filter(([passed]) => !passed)).toEqual([]);
    expect(["account", "contact", "email"].map((table) => org.rows(table).length)).toEqual([2, 2, 0]);
  });
});
