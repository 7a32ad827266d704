import { isAbsolute, relative } from "node:path";

/** With forward slashes, on every system. */
export function pathFrom(folder: string, file: string): string {
  return relative(folder, file).replaceAll("\\", "/");
}

/** Whether `path` is the folder or lies in it. */
export function isWithin(folder: string, path: string): boolean {
  const way = pathFrom(folder, path);
  return way !== ".." && !way.startsWith("../") && !isAbsolute(way);
}
