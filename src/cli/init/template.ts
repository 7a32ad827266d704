import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { type Files, packageFile } from "../../project/door.js";

export interface Names {
  prefix: string;
  publisher: string;
  solution: string;
}

/** The template is a working project under these names. One pass replaces them, so no answer is replaced again. */
const TEMPLATE_NAMES = /(?<publisher>(?<="name": ")fab(?="))|(?<solution>FabScripts)|(?<global>\bFab\b)|\bfab(?=[_"])/g;

export function capitalised(prefix: string): string {
  return prefix.charAt(0).toUpperCase() + prefix.slice(1);
}

function renamed(text: string, { prefix, publisher, solution }: Names): string {
  return text.replace(TEMPLATE_NAMES, (_, isPublisher, isSolution, isGlobal) => {
    if (isPublisher) return publisher;
    if (isSolution) return solution;
    return isGlobal ? capitalised(prefix) : prefix;
  });
}

export function templateFiles(names: Names): Files {
  const folder = packageFile("templates");
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((file) => statSync(join(folder, file)).isFile())
    .map((file) => file.replaceAll("\\", "/"))
    .sort();
  return new Map(
    files.map((file) => [
      // npm leaves a .gitignore out of the package.
      renamed(file.replace(/^gitignore$/, ".gitignore"), names),
      renamed(readFileSync(join(folder, file), "utf8"), names),
    ]),
  );
}
