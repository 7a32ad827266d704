import type { AttributeState, FormState } from "../../../../testing/xrm/door.js";
import type { Frame } from "../../blame/frame.js";
import { isInferred } from "../../blame/subject.js";
import type { Verdict } from "../../finding.js";
import { intercept, type Witness } from "../witness.js";

/** Something of the kind that a column gives when it is not empty. */
const SAMPLES: Record<string, unknown> = {
  text: "a",
  memo: "a",
  datetime: new Date(0),
  lookup: [0],
  partylist: [0],
  choices: [0],
};
const READERS = { getValue: undefined, getText: "a", getSelectedOption: { text: "", value: 0 } };

/** Sees what scripts read from columns and write to them. */
export class ValueWatch {
  /** Those that the user or a script has emptied, or that a user could have left empty. */
  readonly #leftEmpty = new Set<AttributeState>();
  readonly #writers = new Map<AttributeState, () => Frame[]>();
  readonly #isNew: boolean;

  constructor(
    private readonly form: FormState,
    private readonly witness: Witness,
  ) {
    this.#isNew = form.id === "";
    for (const attribute of form.attributes.values()) this.#watch(attribute);
  }

  noteEmptied(attribute: AttributeState): void {
    this.#leftEmpty.add(attribute);
  }

  writerOf(attribute: AttributeState): Frame[] {
    return this.#writers.get(attribute)?.() ?? [];
  }

  #watch(attribute: AttributeState): void {
    const { evidence } = this.witness;
    for (const [reader, sample = SAMPLES[attribute.facts.type ?? ""] ?? 0] of Object.entries(READERS)) {
      intercept(attribute.api, reader, (read) => {
        const value = read();
        if (value !== null) return value;
        const verdict = this.#judgeEmpty(attribute);
        evidence.addClue({ value, fits: (property) => property in Object(sample), verdict: () => verdict });
        return value;
      });
    }
    intercept(attribute.api, "setValue", (write, [value]) => {
      this.#writers.set(attribute, evidence.moment().frames);
      if (value === null && attribute.value !== null) this.#leftEmpty.add(attribute);
      return write();
    });
  }

  #judgeEmpty(attribute: AttributeState): Verdict {
    const doubt = this.#leftEmpty.has(attribute) ? undefined : this.#whoMayFill(attribute);
    const problem = `${attribute.name} is empty.`;
    if (doubt) return { kind: "missing-data", problem, cause: doubt };
    return { kind: "error", problem, cause: "Test its value for null first." };
  }

  /** Why a column that nobody has touched may have a value on the platform. */
  #whoMayFill(attribute: AttributeState): string | undefined {
    const { form, witness } = this;
    const { name, facts } = attribute;
    if (!this.#isNew) return "No value could be made up for it.";
    const hasDefault = facts.type === "choice" || facts.type === "boolean";
    if (hasDefault && isInferred(witness.subject, form.options.table, name)) return "It may have a default value.";
    if (form.fieldsOf(attribute).some(({ shown, disabled }) => shown && !disabled)) return undefined;
    if (form.id) return "The service may fill it when the row is saved.";
    return witness.evidence.gaps.length > 0 ? "Code that could not run here may fill it." : undefined;
  }
}
