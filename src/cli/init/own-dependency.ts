import { existsSync } from "node:fs";
import { isAbsolute, join, relative, resolve, sep } from "node:path";
import { manifest, readJson } from "../../project/door.js";

type Dependent = Partial<Record<"dependencies" | "devDependencies", Record<string, string>>>;

function asLocal(path: string, folder: string): string {
  const short = relative(folder, path);
  return `file:${(isAbsolute(short) ? path : short).replaceAll("\\", "/")}`;
}

/**
 * How a new project in `folder` should depend on the copy of this package that is at `home`. One that came from a
 * tarball, a git URL or a checkout may not be in the registry, so the project takes it from the same place.
 */
export function ownDependency(folder: string, home: string): string {
  const [installer = home, ...rest] = home.split(`${sep}node_modules${sep}`);
  if (rest.length === 0) return asLocal(home, folder);

  const file = join(installer, "package.json");
  const { dependencies, devDependencies } = (existsSync(file) ? readJson(file) : {}) as Dependent;
  const source = dependencies?.[manifest.name] ?? devDependencies?.[manifest.name] ?? "";
  if (source.startsWith("file:")) return asLocal(resolve(installer, source.slice("file:".length)), folder);
  return /^(git|https?:|[\w-]+\/)/.test(source) ? source : `^${manifest.version}`;
}
