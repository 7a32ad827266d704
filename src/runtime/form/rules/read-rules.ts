import { isObject, show, type JsonObject } from "../../odata/objects.js";
import { withNearest } from "../../schema/names.js";
import { NotOnFormError, requirePart, type FormOutline, type PartKind } from "./form-outline.js";
import { readFormWhere, timeOf } from "./form-where.js";
import type { FormRuleContext, FormRules } from "./rule-options.js";

export type Compute = (context: FormRuleContext) => unknown;

const ASPECTS = {
  column: ["default", "value", "options", "clearWhenHidden", "visible", "required", "disabled", "error"],
  control: ["visible", "disabled"],
  section: ["visible"],
  tab: ["visible"],
} as const;
const DEFAULT_TIMEOUT = 30_000;
const KINDS = Object.keys(ASPECTS) as PartKind[];
const OTHER_OPTIONS = ["disabled", "notices", "optional", "timeout", "onError"];

/** "limit" comes with "options", and keeps the column's own changes within them. */
export type Aspect = (typeof ASPECTS.column)[number] | "limit" | "notice";

/** One aspect of one part of the form, however it was written. */
export interface RuleDefinition {
  readonly kind: PartKind | "form";
  /** The part's name, or a notice's level. */
  readonly name: string;
  readonly aspect: Aspect;
  readonly compute: Compute;
  readonly optional: boolean;
  readonly timeout: number;
  readonly onError: FormRules["onError"];
}

/** Checks all that can be checked without running a function, and touches no form: a build calls it too. */
export function readRules(options: unknown, outline: FormOutline): RuleDefinition[] {
  const given = objectWith(options, "The rules", [...KINDS.map((kind) => `${kind}s`), ...OTHER_OPTIONS]);
  const { disabled, notices = [], timeout = DEFAULT_TIMEOUT, onError } = given as FormRules & JsonObject;
  if (onError && typeof onError !== "function") refuse("onError", "a function", onError);
  if (!Array.isArray(notices)) refuse("notices", "a list", notices);
  if (typeof timeout !== "number" || !(timeout > 0)) refuse("timeout", "a number of milliseconds", timeout);

  const rules: RuleDefinition[] = [];
  const add = (kind: PartKind | "form", name: string, aspect: Aspect, source: unknown, own?: unknown): void => {
    const optional = Boolean(own ?? given.optional);
    if (source === undefined) return;
    try {
      if (kind !== "form") requirePart(outline, kind, name);
      rules.push({
        kind,
        name,
        aspect,
        optional,
        timeout,
        onError,
        compute: readSource(name, aspect, source, outline),
      });
    } catch (error) {
      if (!optional || !(error instanceof NotOnFormError)) throw error;
    }
  };

  for (const kind of KINDS) {
    for (const [name, entry] of Object.entries(objectWith(given[`${kind}s`] ?? {}, `${kind}s`))) {
      const part = objectWith(entry ?? {}, name, [...ASPECTS[kind], "optional"]);
      for (const aspect of ASPECTS[kind]) add(kind, name, aspect, part[aspect], part.optional);
      if (part.options) add(kind, name, "limit", true, part.optional);
    }
  }
  add("form", "", "disabled", disabled);
  for (const notice of notices as unknown[]) {
    const { level = "INFO", ...message } = objectWith(notice, "A notice", ["when", "text", "level"]);
    if (!/^(ERROR|WARNING|INFO)$/.test(level as string)) refuse("level", "ERROR, WARNING or INFO", level);
    add("form", level as string, "notice", message);
  }
  return rules;
}

function readSource(name: string, aspect: Aspect, source: unknown, outline: FormOutline): Compute {
  const subject = `${name} ${aspect}`.trim();
  if (aspect === "options" && !/optionset|boolean/.test(outline.typeOf(name) ?? "optionset")) {
    throw new Error(`${name} is not a choice, so it has no options`);
  }
  if (aspect === "default") {
    const compute = readSource(name, "value", source, outline);
    return (context) => (context.isNew ? compute(context) : undefined);
  }
  if (typeof source === "function") return source as Compute;

  switch (aspect) {
    case "error":
    case "notice":
      return readMessage(objectWith(source, subject, ["when", "text"]), outline);
    case "options":
      return Array.isArray(source) ? () => source : refuse(subject, "a list or a function", source);
    case "value":
      return readValue(source, subject, outline.typeOf(name));
    case "clearWhenHidden":
      return typeof source === "boolean" ? () => source : refuse(subject, "true or false", source);
  }
  return aspect === "required" && source === "recommended" ? () => source : readCondition(source, subject, outline);
}

function readValue(value: unknown, subject: string, type = ""): Compute {
  if (isObject(value) && !("id" in value)) refuse(subject, "a value or a function", value);
  // A maker has no other way to write a date.
  const given = typeof value === "string" && type.startsWith("date") ? new Date(timeOf(value, type) as number) : value;
  return () => given;
}

function readCondition(condition: unknown, subject: string, outline: FormOutline): Compute {
  if (typeof condition === "function") return condition as Compute;
  if (typeof condition === "boolean") return () => condition;
  if (!isObject(condition)) refuse(subject, "true, false, a where or a function", condition);
  const holds = readFormWhere(condition, (column) => {
    requirePart(outline, "column", column);
    return outline.typeOf(column);
  });
  return ({ values }) => holds(values);
}

function readMessage({ when = true, text }: JsonObject, outline: FormOutline): Compute {
  if (typeof text !== "string" && typeof text !== "function") refuse("text", "text or a function", text);
  const condition = readCondition(when, "when", outline);
  return (context) => {
    const textIf = (holds: unknown): unknown => holds && (typeof text === "string" ? text : (text as Compute)(context));
    const holds = condition(context);
    return isPromise(holds) ? holds.then(textIf) : textIf(holds);
  };
}

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
}

function objectWith(value: unknown, subject: string, keys?: readonly string[]): JsonObject {
  if (!isObject(value)) refuse(subject, "an object in curly brackets", value);
  const unknown = keys && Object.keys(value).find((key) => !keys.includes(key));
  if (unknown) throw new Error(`${subject}: there is no option ${withNearest(unknown, keys)}`);
  return value;
}

function refuse(subject: string, expected: string, value: unknown): never {
  throw new Error(`${subject} must be ${expected}, not ${show(value)}`);
}
