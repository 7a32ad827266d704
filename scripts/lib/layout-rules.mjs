// The linter's rules for what import-x does not cover: its own no-cycle passes over imports of types.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import ts from "typescript";

const MOST_FILES = 20;
const importsByFile = new Map();

function importsIn(file, text) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
    .flatMap(({ fileName, pos }) => {
      const stem = resolve(dirname(file), fileName).replace(/\.js$/, "");
      return [`${stem}.ts`, `${stem}.tsx`].filter(existsSync).map((target) => ({ target, pos }));
    });
}

function importsOf(file) {
  if (!importsByFile.has(file)) importsByFile.set(file, importsIn(file, readFileSync(file, "utf8")));
  return importsByFile.get(file);
}

/** The shortest chain of imports from one file to another. */
function chain(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, files] of chains) {
    if (file === to) return files;
    for (const { target } of importsOf(file)) if (!chains.has(target)) chains.set(target, [...files, target]);
  }
  return undefined;
}

const noCycle = {
  create: (context) => ({
    Program() {
      const { filename, sourceCode } = context;
      for (const { target, pos } of importsIn(filename, sourceCode.text)) {
        const names = chain(target, filename)?.map((file) => relative(dirname(filename), file));
        if (names) context.report({ loc: sourceCode.getLocFromIndex(pos), message: `A cycle: ${names.join(" > ")}` });
      }
    },
  }),
};

const folderSize = {
  create: (context) => ({
    Program(node) {
      const entries = readdirSync(dirname(context.filename), { withFileTypes: true });
      const count = entries.filter((entry) => entry.isFile()).length;
      if (count > MOST_FILES)
        context.report({ node, message: `This folder has ${count} files. Keep to ${MOST_FILES}.` });
    },
  }),
};

export const layoutRules = { rules: { "no-cycle": noCycle, "folder-size": folderSize } };
