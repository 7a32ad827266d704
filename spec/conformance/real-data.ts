import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

export const dataPath = (...path) => join(process.env.FORMWRIGHT_DATA, ...path);
export const readText = (...path) => readFileSync(dataPath(...path), "utf8");
export const readJson = (...path) => JSON.parse(readText(...path));
export const listFiles = (folder, ending) => readdirSync(dataPath(folder)).filter((file) => file.endsWith(ending));

export function readEntityDefinitions() {
  const folder = "metadata/entity-definitions-v9.0";
  return listFiles(folder, ".json").map((file) => readJson(folder, file));
}
