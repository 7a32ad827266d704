import type { Missing, RequestProblem } from "../../../testing/dataverse/door.js";
import { suggestion } from "../../suggestion.js";
import { sentence, type Verdict } from "../finding.js";
import type { Gap } from "./evidence.js";
import { MADE_UP_TEXT } from "./judge.js";
import { prefixOf, type Subject } from "./subject.js";

const LONGEST_EXCERPT = 400;
const NOTHING = /\b(undefined|null|NaN)\b|\(\)|(eq|value=) ?(''|""|$|&)/;
/** A text column that is compared with text that has no quotes is a mistake whatever the text. */
const UNQUOTED_TEXT = /\b\w+(?<!id|_value) (eq|ne) made.up/i;
/** The simulator refuses it, but nothing shows that the service does. */
const QUOTED_VALUE = /Cannot convert the literal '(-?\d+' .*'Edm\.Int32|(true|false)' .*'Edm\.Boolean)/;
const ABOUT_OTHER_ROWS = /duplicate|already exists|matching key|version of the existing/i;

function textOf({ request }: RequestProblem): string {
  const body = typeof request.body === "string" ? request.body : JSON.stringify(request.body ?? "");
  const url = request.url.replace(/(%[\da-f]{2})+/gi, (escapes) =>
    Buffer.from(escapes.replaceAll("%", ""), "hex").toString(),
  );
  return request.body === undefined ? url : `${url} ${body}`;
}

/** FetchXML's columns are left out, so that its filters fit. */
function excerptOf(text: string): string {
  const path = text.replace(/^.*?\/api\/data\/[^/]*\//, "").replace(/\s+/g, " ");
  return path.replace(/(<attribute [^>]*\/> ?)+/g, "…").slice(0, LONGEST_EXCERPT);
}

function refused(message: string, cause: string): Verdict {
  return { kind: "error", problem: `The service refuses the request: ${sentence(message)}`, cause };
}

/** For a name that `Xrm.WebApi` was given as a table's. */
export function judgeUnknownTable(name: string, { contents }: Subject): Verdict {
  const table = contents.metadata.find(({ EntitySetName }) => EntitySetName === name)?.LogicalName;
  if (table) return refused(`There is no table "${name}"`, `Xrm.WebApi takes the logical name, ${table}.`);
  return { kind: "missing-data", problem: `The project has no table "${name}".` };
}

/** For `Xrm.WebApi`'s calls that take a row's id. */
export function judgeEmptyId(method: string, gap: Gap | undefined): Verdict {
  const problem = `${method} is given an empty id.`;
  if (gap) return { kind: gap.verdict.kind, problem, cause: `It follows from this: ${gap.verdict.problem}` };
  return { kind: "error", problem, cause: "A new row has no id until it is saved." };
}

function judgeMissing({ what, name, table = "" }: Missing, message: string, { contents }: Subject): Verdict {
  if (what === "table") return { kind: "missing-data", problem: `The project has no table "${name}".` };
  if (what === "row") {
    const problem = `The script expects a row of ${table} that is not there: ${name}.`;
    return { kind: "missing-data", problem, cause: "Add it to the project's sample rows." };
  }
  const definition = contents.metadata.find(({ LogicalName }) => LogicalName === table);
  const columns = definition?.Attributes?.map(({ LogicalName }) => LogicalName) ?? [];
  const { from, isComplete } = contents.knowledge.get(table) ?? {};
  // Another publisher's solution may add a column, and any solution may add a table that points at this one.
  const isOwn = from === "metadata" || columns.some((column) => prefixOf(column) === prefixOf(name));
  const isSure = what === "column" ? isOwn : columns.includes(name.toLowerCase());
  if (isComplete && isSure)
    return refused(message, what === "column" ? suggestion(name, columns) : "A navigation property's case counts.");
  return { kind: "missing-data", problem: `The project does not define the ${what} ${name} of ${table}.` };
}

function judgeUnsimulated(problem: RequestProblem, { contents }: Subject): Verdict {
  const [, unfilled] = /the rows that the platform makes in (\w+)/.exec(problem.message) ?? [];
  if (unfilled) return { kind: "missing-data", problem: `The project has no table "${unfilled}".` };
  const name = /([\w]+)(\([^/]*\))?$/.exec(new URL(problem.request.url).pathname)?.[1] ?? "";
  const isOperation = problem.message.includes(name) && (prefixOf(name) !== "" || contents.customApis.includes(name));
  if (!isOperation) return { kind: "not-simulated", problem: sentence(problem.message) };
  const cause = 'Answer it in the module that the config names under "customApis".';
  return { kind: "missing-data", problem: `Nothing answers the custom API ${name}.`, cause };
}

/** `gap` is the latest thing that went otherwise than on the platform. */
export function judgeRequest(problem: RequestProblem, gap: Gap | undefined, subject: Subject): Verdict {
  const { message } = problem;
  if (problem.kind === "missing") return judgeMissing(problem.missing, message, subject);
  if (problem.kind === "not-simulated") return judgeUnsimulated(problem, subject);

  const text = textOf(problem);
  const verdict = refused(message, `It was: ${problem.request.method} ${excerptOf(text)}`);
  const excused = (cause: string, kind: Verdict["kind"] = "missing-data"): Verdict => ({ ...verdict, kind, cause });
  if (QUOTED_VALUE.test(message)) return excused("The platform may let it pass. Send it without quotes.", "warning");
  if (gap && NOTHING.test(text)) return excused(`It follows from this: ${gap.verdict.problem}`, gap.verdict.kind);
  const isMadeUp = MADE_UP_TEXT.test(message) || /[ (=]made.up/i.test(text.replace(/'[^']*'|"[^"]*"/g, ""));
  if ((isMadeUp && !UNQUOTED_TEXT.test(text)) || ABOUT_OTHER_ROWS.test(message))
    return excused("It depends on the made-up values.");
  const guessed = [...subject.contents.knowledge]
    .filter(([table]) => text.includes(table.slice(0, -1)))
    .flatMap(([, { inferredColumns }]) => inferredColumns)
    .find((column) => message.includes(column) || (/type/i.test(message) && text.includes(column)));
  return guessed ? excused(`The project does not define ${guessed}, so its type is a guess.`) : verdict;
}
