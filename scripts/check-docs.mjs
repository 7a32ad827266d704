// Type-checks every `ts` block of the manual as a module of its own, placed among the sample's scripts,
// and follows every link between its pages.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import ts from "typescript";
import { fail, root } from "./lib/processes.mjs";

const pages = ["README.md", ...readdirSync(join(root, "docs")).map((file) => `docs/${file}`)].filter((file) =>
  file.endsWith(".md"),
);
const examples = new Map();
for (const page of pages) {
  const text = readFileSync(join(root, page), "utf8");
  for (const match of text.matchAll(/^ *```ts\n(.*?)^ *```/gms)) {
    const line = text.slice(0, match.index).split("\n").length + 1;
    const file = join(root, "webresources", "src", `example-${examples.size}.ts`);
    examples.set(file, { page, line, code: `${match[1]}\nexport {};` });
  }
}

const { config } = ts.readConfigFile(join(root, "tsconfig.json"), ts.sys.readFile);
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
options.types.push("jasmine");
const host = ts.createCompilerHost(options);
host.readFile = (file) => examples.get(resolve(file))?.code ?? ts.sys.readFile(file);
const program = ts.createProgram([join(root, "scripts/doc-globals.d.ts"), ...examples.keys()], options, host);

const problems = [...examples].flatMap(([file, { page, line }]) => {
  const source = program.getSourceFile(file);
  return [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)].map((problem) => {
    const offset = source.getLineAndCharacterOfPosition(problem.start).line;
    return `${page}:${line + offset}: ${ts.flattenDiagnosticMessageText(problem.messageText, "\n")}`;
  });
});

const anchorsOf = (file) =>
  [...readFileSync(file, "utf8").matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
for (const page of pages) {
  for (const [link, path, anchor] of readFileSync(join(root, page), "utf8").matchAll(
    /\]\((?!https?:)([^#)]*)#?([^)]*)\)/g,
  )) {
    const target = path ? join(root, page, "..", path) : join(root, page);
    if (!existsSync(target) || (anchor && !anchorsOf(target).includes(anchor)))
      problems.push(`${page}: ${link} leads nowhere`);
  }
}

if (problems.length > 0) fail(problems.join("\n"));
console.log(`${examples.size} examples compile.`);
