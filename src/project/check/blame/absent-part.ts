import type { FormNote } from "../../../testing/xrm/door.js";
import { suggestion } from "../../suggestion.js";
import type { Verdict } from "../finding.js";
import { isNamedInFlow } from "../named-in-flow.js";
import { MADE_UP_TEXT } from "./judge.js";
import type { Subject } from "./subject.js";

type AbsentPart = Extract<FormNote, { kind: "not-on-form" }>;

const IN_FLOW = "header_process_";
const INACTIVE = "The form is deactivated, so no user meets this yet.";
/** Microsoft's own process flows put columns on the forms of these. */
const TABLES_WITH_FLOWS = ["lead", "opportunity", "incident", "knowledgearticle"];

/** Why the real form may have a part that this one lacks. */
function doubtAbout({ part: kind, name }: AbsentPart, { part, contents }: Subject): string | undefined {
  if (part.isPartial) return "The project holds only a part of this form.";
  if (MADE_UP_TEXT.test(name)) return "Its name comes from a made-up value.";
  if (kind === "form" || kind === "navigation item") return "Another solution may add it.";
  if (kind !== "attribute" && kind !== "control") return undefined;
  const mayBeInFlow = TABLES_WITH_FLOWS.includes(part.table) || isNamedInFlow(name, contents.processes);
  if (name.startsWith(IN_FLOW) || (kind === "attribute" && mayBeInFlow))
    return "It may belong to a process flow or a stage that is not on show here.";
  return undefined;
}

/** For a script that asked for a part of the form, got null, and used it. */
export function judgeAbsentPart(note: AbsentPart, subject: Subject): Verdict {
  const doubt = doubtAbout(note, subject);
  if (doubt) return { kind: "missing-data", problem: note.message, cause: doubt };
  const hint = suggestion(note.name, note.existing);
  const cause = hint.startsWith("Did") ? hint : "Add it to the form, or test for null.";
  return { kind: "error", problem: note.message, cause: subject.part.isInactive ? `${cause} ${INACTIVE}` : cause };
}
