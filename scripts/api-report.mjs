// npm run api [-- --check]: writes the public surface of the built package to api/, or compares it with what is there.
import { Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fail, root } from "./lib/processes.mjs";

const ENTRIES = { formwright: "index", classic: "classic/index", testing: "testing/index", project: "project/index" };
const scratch = join(root, ".cache", "api");
const read = (...path) => readFileSync(join(...path), "utf8").replaceAll("\r\n", "\n");

/** An entry's declarations, with those that it does not export but that its exports are made of. */
function declarations(name, entry) {
  const mainEntryPointFilePath = join(root, "dist", `${entry}.d.ts`);
  const compilerOptions = {
    module: "NodeNext",
    lib: ["ES2023", "DOM"],
    types: ["xrm"],
    strict: true,
    skipLibCheck: true,
  };
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(root, "package.json"),
    configObject: {
      projectFolder: root,
      mainEntryPointFilePath,
      compiler: { overrideTsconfig: { compilerOptions, files: [mainEntryPointFilePath] } },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: scratch,
        reportTempFolder: scratch,
        includeForgottenExports: true,
      },
    },
  });
  Extractor.invoke(config, { localBuild: true, messageCallback: (message) => (message.handled = true) });
  // Which members have a comment is no part of the surface.
  return read(scratch, `${name}.api.md`).replace(/^ *\/\/ (@public|\(undocumented\)).*\n/gm, "");
}

/** The commands, each with its arguments and flags. */
function commandLine() {
  const help = (...args) =>
    execFileSync(process.execPath, [join(root, "dist/cli/main.js"), ...args, "--help"], { encoding: "utf8" });
  const commands = [
    ...help()
      .split("Commands:")[1]
      .split("\n\n")[0]
      .matchAll(/^ {2}(?!help)(\w+)/gm),
  ].map((match) => [match[1]]);
  const lines = [[], ...commands].flatMap((command) => {
    const text = help(...command);
    return [/^Usage: (.*)/.exec(text)[1], ...[...text.matchAll(/^ {2}-.*?(?= {2}|$)/gm)].map((match) => match[0])];
  });
  return `## The formwright command\n\n\`\`\`text\n${lines.join("\n")}\n\`\`\`\n`;
}

if (!existsSync(join(root, "dist/index.d.ts"))) fail("Run npm run build first.");
mkdirSync(scratch, { recursive: true });
const reports = { command: commandLine() };
for (const [name, entry] of Object.entries(ENTRIES)) reports[name] = declarations(name, entry);

const pages = readdirSync(join(root, "docs")).filter((file) => file.endsWith(".md"));
const manual = pages.map((page) => read(root, "docs", page)).join("\n");
const code = [...manual.matchAll(/```[^]*?```|`[^`\n]+`/g)].join("\n");
const problems = [];
for (const [name, report] of Object.entries(reports)) {
  const file = join(root, "api", `${name}.md`);
  for (const exported of new Set([...report.matchAll(/^export \w+ (\w+)/gm)].map((match) => match[1]))) {
    if (!new RegExp(`\\b${exported}\\b`).test(code))
      problems.push(`${name} exports ${exported}, which the manual does not name.`);
  }
  if (/\bany\b(?!")/.test(report.replace(/\/\/.*|"[^"\n]*"|`[^`\n]*`$/gm, "")))
    problems.push(`${name} has an \`any\` in its public types.`);
  if (!process.argv.includes("--check")) writeFileSync(file, report);
  else if (!existsSync(file) || read(file) !== report)
    problems.push(`api/${name}.md is out of date. If the change is intended, run npm run api.`);
}
if (problems.length > 0) fail(problems.join("\n"));
console.log("The reports in api/ match the build.");
