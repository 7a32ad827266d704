import { spawnSync } from "node:child_process";

describe("the sample's generated types", () => {
  it("match its metadata and forms", () => {
    const args = ["dist/cli/main.js", "types", "--check", "--project", "webresources"];
    const { status, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  });
});
