import { z } from "zod";
import { suggestion } from "../suggestion.js";
import { UserError } from "../../solution/door.js";
import { readJson, shown } from "./read.js";

type Issue = z.core.$ZodRawIssue;

function withArticle(noun: string): string {
  return `${/^[aeiou]/.test(noun) ? "an" : "a"} ${noun}`;
}

function describe(issue: Issue): string | undefined {
  if (issue.code === "unrecognized_keys") {
    const key = issue.keys[0]!;
    const known = issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape) : [];
    return `has the unknown key ${JSON.stringify(key)}. ${suggestion(key, known)}`;
  }
  if (issue.input === undefined) return "is missing. Add it.";
  if (issue.code === "invalid_type") {
    return `must be ${withArticle(issue.expected.replace("record", "object").replace(/^int$/, "whole number"))}.`;
  }
  if (issue.code === "invalid_value") {
    const allowed = issue.values.map((value) => JSON.stringify(value)).join(", ");
    return `cannot be ${JSON.stringify(issue.input)}. Use one of: ${allowed}.`;
  }
  return undefined;
}

/** A string of a set form. The error quotes the wrong value and gives `remedy`. */
export function textLike(pattern: RegExp, remedy: string): z.ZodString {
  return z.string().regex(pattern, { error: ({ input }) => `cannot be ${JSON.stringify(input)}. ${remedy}` });
}

/** Checks a value, and reports its first problem in one line that starts with `source`. */
export function check<Value>(schema: z.ZodType<Value>, value: unknown, source: string): Value {
  const result = schema.safeParse(value, { error: describe });
  if (result.success) return result.data;
  // A misspelt key is also a missing one, and the spelling is the better hint.
  const { issues } = result.error;
  const { path, message } = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0]!;
  throw new UserError(path.length > 0 ? `${source}: ${z.core.toDotPath(path)} ${message}` : `${source} ${message}`);
}

/** Reads a JSON file that states its `formatVersion`. */
export function readVersioned<Value>(path: string, version: number, schema: z.ZodType<Value>): Value {
  const value = readJson(path);
  const found = (value as { formatVersion?: unknown } | null)?.formatVersion;
  if (typeof found === "number" && found > version) {
    throw new UserError(
      `${shown(path)} has format ${found}, and this release reads ${version}. Update xrm-formwright.`,
    );
  }
  return check(schema, value, shown(path));
}
