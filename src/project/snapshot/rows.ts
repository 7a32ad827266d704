import { z } from "zod";
import { check } from "../files/checked-json.js";
import { readJson, shown } from "../files/read.js";
import type { Project } from "../project.js";

/** The Web API replies with `{ "value": [ … ] }`. */
function unwrapped(rows: unknown): unknown {
  return (rows as { value?: unknown } | null)?.value ?? rows;
}

const rowsSchema = z.record(z.string(), z.preprocess(unwrapped, z.array(z.record(z.string(), z.unknown()))));

/** The project's sample rows by table, as `createDataverse` takes them. */
export function readRows({ rows }: Project): z.output<typeof rowsSchema> {
  return rows === undefined ? {} : check(rowsSchema, readJson(rows), shown(rows));
}
