import type { Evidence } from "../../blame/evidence.js";
import type { Verdict } from "../../finding.js";

const REMEDY = "Give the project sample rows that have it.";

/** Properties that the language or a library looks for on any object. */
const PROBED = /^(then|toJSON|length|nodeType|jquery|window|error|@.*)$/;
const PAGING = /^(nextLink|fetchXmlPagingCookie)$/;

/** A list of rows has the same members whatever the data, so no made-up row is to blame for one that is absent. */
export function watchList<List extends object>(list: List, rowsMember: string, evidence: Evidence): List {
  return new Proxy(list, {
    get(owner, member, receiver) {
      if (typeof member === "symbol" || member in owner) return Reflect.get(owner, member, receiver) as unknown;
      if (PROBED.test(member) || PAGING.test(member)) return undefined;
      const problem = `The reply has no "${member}".`;
      const verdict: Verdict = { kind: "error", problem, cause: `Its rows are in "${rowsMember}".` };
      evidence.addClue({ value: undefined, member, isCertain: true, fits: () => true, verdict: () => verdict });
      return undefined;
    },
  });
}

/** Gives a reply of the service back such that each read of something which the made-up rows lack is evidence. */
export function watchReply(reply: unknown, evidence: Evidence): unknown {
  const context: unknown = (reply as Record<string, unknown> | null)?.["@odata.context"];
  if (typeof context !== "string") return reply;
  const [, set = "", selection] = /#(?:\w+\.)*(\w+)(\(.+\))?/.exec(context) ?? [];
  const rows = (reply as { value?: unknown }).value;
  const noRow: Verdict = { kind: "missing-data", problem: `A query of ${set} found no row.`, cause: REMEDY };
  if (Array.isArray(rows) && rows.length === 0) evidence.addGap(noRow);

  const noteEmpty = (owner: object, name: string, value: null | undefined): void => {
    if (Array.isArray(owner) && !/^\d+$/.test(name)) {
      const verdict: Verdict = {
        kind: "error",
        problem: `A list has no "${name}".`,
        cause: "Take a row from it first.",
      };
      return evidence.addClue({ value, member: name, isCertain: true, fits: () => true, verdict: () => verdict });
    }
    const isForgotten =
      value === undefined &&
      selection !== undefined &&
      !name.includes("@") &&
      !selection.includes(name.replace(/^_|_value$/g, ""));
    const verdict: Verdict = Array.isArray(owner)
      ? noRow
      : isForgotten
        ? { kind: "error", problem: `The reply has no "${name}".`, cause: `The query asks for ${set}${selection}.` }
        : { kind: "missing-data", problem: `The made-up row of ${set} has no ${name}.`, cause: REMEDY };
    if (isForgotten) evidence.addClue({ value, fits: () => true, verdict: () => verdict });
    else evidence.addGap(verdict);
  };
  const watch = (value: unknown): unknown => {
    if (typeof value !== "object" || value === null) return value;
    for (const [name, inner] of Object.entries(value)) Reflect.set(value, name, watch(inner));
    return new Proxy(value, {
      get(owner, name, receiver) {
        const found: unknown = Reflect.get(owner, name, receiver);
        const isEmpty = found === null || found === undefined;
        if (isEmpty && typeof name === "string" && !PROBED.test(name)) noteEmpty(owner, name, found);
        return found;
      },
    });
  };
  return Array.isArray(rows) ? watchList(watch(reply) as object, "value", evidence) : watch(reply);
}
