import type { FormNote } from "../../../../testing/xrm/door.js";
import { judgeAbsentPart } from "../../blame/absent-part.js";
import { ownFrame, placeOf } from "../../blame/frame.js";
import { sentence, type Verdict } from "../../finding.js";
import type { Witness } from "../witness.js";

const MEMBER_OF_PART = /^((get|set|add|remove|clear|fire|is)[A-Z]\w*|controls|sections|refresh\w*|navigate|data|ui)$/;

/** Turns what the mock form notes into findings and evidence. */
export function noteListener(witness: Witness): (note: FormNote) => void {
  const { evidence, subject } = witness;
  const discouraged = new Set<string>();

  const reportGap = (verdict: Verdict): void => {
    evidence.addGap(verdict);
    witness.report(verdict, evidence.moment().frames());
  };
  const discourage = (problem: string): void => {
    const frames = evidence.moment().frames();
    const frame = ownFrame(frames);
    const key = `${placeOf(frames)?.file} ${problem}`;
    if (!frame || frame.source.isLibraryAt(frame.offset) || discouraged.has(key)) return;
    discouraged.add(key);
    witness.report({ kind: "warning", problem }, frames);
  };

  return (note) => {
    const problem = sentence(note.message);
    switch (note.kind) {
      case "not-on-form": {
        const fits = (property: string): boolean => MEMBER_OF_PART.test(property);
        const isCertain = !["undefined", "null", ""].includes(note.name);
        return evidence.addClue({ value: null, fits, verdict: () => judgeAbsentPart(note, subject), isCertain });
      }
      case "not-simulated":
        if (note.error) evidence.explain(note.error.message);
        return reportGap({ kind: "not-simulated", problem });
      case "not-given": {
        if (note.error) evidence.explain(note.error.message);
        const lack = problem.replace(/^not simulated: /, "The project does not give ").replace(/ Pass .*/, "");
        return reportGap({ kind: "missing-data", problem: lack });
      }
      case "passed-over":
        return witness.report({ kind: "missing-data", problem });
      case "deprecated":
      case "undocumented":
        return discourage(problem);
      default:
        return witness.report({ kind: "warning", problem }, evidence.moment().frames());
    }
  };
}
