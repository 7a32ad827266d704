import { ESLint } from "eslint";

describe("the linter", () => {
  const eslint = new ESLint({
    // These rules need no types, and reading them takes many seconds.
    overrideConfig: { files: ["src/**"], languageOptions: { parserOptions: { project: false } } },
    ruleFilter: ({ ruleId }) => /^(layout|import-x)\/|^no-restricted-imports/.test(ruleId),
  });
  const rulesBroken = async (filePath, from) => {
    const [{ messages }] = await eslint.lintText(`import type { X } from "${from}";`, { filePath: `src/${filePath}` });
    return messages.map(({ ruleId }) => ruleId);
  };
  const PATHS = "import-x/no-restricted-paths";

  for (const [what, file, from, rules] of [
    ["takes a door", "cli/new.ts", "../solution/door.js", []],
    ["refuses a way in beside the door", "cli/new.ts", "../solution/user-error.js", [PATHS]],
    ["refuses one between the test kit's halves", "testing/xrm/new.ts", "../dataverse/limits.js", [PATHS]],
    ["refuses one from the test kit's entry", "testing/new.ts", "./dataverse/limits.js", [PATHS]],
    ["refuses an upward import", "solution/new.ts", "../project/door.js", [PATHS]],
    ["refuses one within the runtime", "runtime/odata/new.ts", "../query/where.js", [PATHS]],
    ["refuses the runtime in the test kit", "testing/xrm/new.ts", "../../runtime/door.js", [PATHS]],
    ["refuses Node in what runs in a browser", "solution/new.ts", "node:fs", ["no-restricted-imports"]],
    ["refuses a cycle of types", "solution/user-error.ts", "./door.js", ["layout/no-cycle"]],
  ]) {
    it(what, async () => expect(await rulesBroken(file, from)).toEqual(rules));
  }
});
