// npm run check:package [-- --git]
// Does what a new user does, outside the checkout: from the tarball of the built dist/, or from the last commit.
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { fail, root, runNode, runNpm } from "./lib/processes.mjs";

const { values: flags } = parseArgs({ options: { git: { type: "boolean" } } });

const scratch = mkdtempSync(join(tmpdir(), "formwright-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
const project = join(scratch, "my project");
mkdirSync(project);
writeFileSync(join(project, "package.json"), "{}");

// Settings go by variable, since on Windows a shell would split an argument at its spaces.
const env = {
  ...process.env,
  npm_config_audit: "false",
  npm_config_fund: "false",
  npm_config_loglevel: "error",
  npm_config_pack_destination: scratch,
};

function npm(args, cwd = project) {
  if (!runNpm(args, { cwd, env })) fail(`npm ${args.join(" ")} failed.`);
}

function tarball() {
  if (!existsSync(join(root, "dist"))) fail('There is no dist/. Run "npm run build" first.');
  npm(["pack", "--ignore-scripts"], root);
  return `../${readdirSync(scratch).find((file) => file.endsWith(".tgz"))}`;
}

npm(["install", flags.git ? `git+${pathToFileURL(root)}` : tarball()]);
// A project that was there before has no "types" setting that names xrm.
const imports = ["", "/classic", "/testing", "/project"].map(
  (entry, index) => `export * as e${index} from "xrm-formwright${entry}";`,
);
writeFileSync(join(project, "existing.mts"), imports.join("\n"));
npm(["exec", "--no", "--", "tsc", "--strict", "--noEmit", "--module", "nodenext", "existing.mts"]);
npm(["exec", "--no", "--", "formwright", "init", "--prefix", "kite", "--yes"]);
npm(["install"]);
npm(["test"]);
npm(["exec", "--no", "--", "tsc"]);
npm(["exec", "--no", "--", "formwright", "pack"]);
if (!existsSync(join(project, "dist", "KiteScripts_1_0_0.zip"))) fail("formwright pack wrote no zip.");

const commonJs = join(project, "common-js");
cpSync(join(root, "spec/package/common-js"), commonJs, { recursive: true });
npm(["install", "--save-dev", "jest@30", "jest-environment-jsdom@30"]);
writeFileSync(join(commonJs, "package.json"), '{ "type": "commonjs" }');
const inCommonJs = (...args) => npm(["exec", "--no", "--", ...args], commonJs);
for (const environment of ["node", "jsdom"]) inCommonJs("jest", "--env", environment);
for (const module of ["node16", "commonjs"]) {
  inCommonJs("tsc", "--ignoreConfig", "--strict", "--module", module, "--outDir", module, "program.ts");
  if (!runNode([join(module, "program.js")], { cwd: commonJs })) fail(`The program failed as ${module}.`);
}
console.log("A new project installs, passes its specs, type-checks and packs. Jest and CommonJS take the package.");
