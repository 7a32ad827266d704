import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";

describe("npm start", () => {
  let child;
  afterEach(() => child.kill() && once(child, "exit"));

  it("prints the URL of a preview of the sample", async () => {
    // `npm run typecheck` checks the sample's types.
    child = spawn(process.execPath, ["scripts/start.mjs", "--port", "0", "--no-type-check"], {
      stdio: ["ignore", "pipe", "inherit"],
    });
    let url;
    for await (const line of createInterface({ input: child.stdout })) {
      url = /http:\/\/127\.0\.0\.1:\d+\//.exec(line)?.[0];
      if (url) break;
    }
    const { project, status } = await (await fetch(`${url}preview/project`)).json();
    expect(status.errors).toEqual([]);
    expect(project.forms[0].table).toBe("lead");
  });
});
