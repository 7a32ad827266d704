import { type FormState, messageOf } from "../../../testing/xrm/door.js";
import { sentence, type Verdict } from "../finding.js";
import { holdsResultOf, isSelfMade, isThrownForAbsence, lastNameIn, ownerOf } from "./culprit.js";
import type { Clue, Evidence, Gap } from "./evidence.js";
import { type Frame, onSameLine } from "./frame.js";
import { explainWrongCall } from "./wrong-call.js";
import { UNSIMULATED_GLOBALS, UNSIMULATED_MEMBERS } from "./platform-names.js";
import { absentCode, prefixOf, type Subject } from "./subject.js";
import { explainGlobal, extendsPrototype, isAssignedIn, isDefinedInScripts, NOWHERE_DEFINED } from "./unknown-name.js";

const NOTHING_READ = /^Cannot (?:read|set) properties of (null|undefined) \((?:reading|setting) '(.*)'\)/;
const NOTHING_TAKEN_APART = /^Cannot destructure property '(.*?)' of .* as it is (null|undefined)|is not iterable/;
const NOT_A_FUNCTION = /([\w$]+) is not a (?:function|constructor)/;
const NOT_DEFINED = /^([\w$]+) is not defined$/;
/** The language's other complaints about null and undefined, which name no property. */
const NOTHING_GIVEN = /^Cannot convert undefined or null|^Cannot use 'in' .* in (null|undefined)$/;
const NOTHING_PARSED = /^"undefined" is not valid JSON|^Unexpected end of JSON input/;
/** No data has a part in these. */
const WRONG_CODE = /^Assignment to constant variable|^Class constructor .* without 'new'/;
const WRONG_USE =
  /^Cannot access '.*' before initialization|^Cannot (create|set|assign to read only) property |^Reduce of empty/;
/** What the mock form refuses and the platform surely does too. */
const SURE_REFUSAL = /^\w+ takes (?:an? |true or false)/;
/** How the web client spelt a lookup's table. */
const OLD_LOOKUP = /"(type|typename)":/;
/** As the app names the inner members of its objects. A lookup's value in a reply has a second underscore. */
const INNER_MEMBER = /^_[a-z][a-zA-Z]*$/;
const UNLOADED_CODE = /<script>|web resource .* is not|frame's request/;
export const UNCAUGHT = "Nothing catches it.";
export const MADE_UP_TEXT = /made.up/i;

/** Something that a script threw or rejected with. */
export interface Incident {
  error: unknown;
  frames: Frame[];
  step: number;
  order: number;
}

export function textOfError(error: unknown): string {
  if (error === undefined) return "A promise is rejected without a reason.";
  const name = (error as Error | null)?.name;
  return sentence(`${typeof name === "string" && name !== "Error" ? `${name}: ` : ""}${messageOf(error)}`);
}

/** Whether the language itself raised it, so that nobody meant it. */
export function isSlip(error: unknown): boolean {
  const slips = [NOTHING_READ, NOTHING_TAKEN_APART, NOTHING_GIVEN, NOT_A_FUNCTION, NOT_DEFINED, WRONG_CODE, WRONG_USE];
  return slips.some((slip) => slip.test(messageOf(error)));
}

/** Decides whose fault a failure is. In doubt it is not the script's. */
export class Judge {
  readonly #message: string;
  readonly #problem: string;
  readonly #frame: Frame | undefined;
  readonly #gaps: Gap[];

  constructor(
    private readonly incident: Incident,
    private readonly evidence: Evidence,
    private readonly subject: Subject,
    private readonly form: FormState,
  ) {
    this.#message = messageOf(incident.error);
    this.#problem = textOfError(incident.error);
    this.#frame = incident.frames[0];
    this.#gaps = evidence.gaps.filter(({ order }) => order < incident.order);
  }

  /** Undefined if it has been reported where it arose. */
  verdict(): Verdict | undefined {
    const { error } = this.incident;
    const message = this.#message;
    if ([...this.evidence.explained].some((known) => message.includes(known))) return undefined;
    const lack = this.evidence.lackBehind(message);
    if (lack) return lack;
    if (error instanceof Error && !(error instanceof SyntaxError)) return this.#refusal();
    if (typeof error === "object" && error !== null && "errorCode" in error) return this.#platformRejection();
    if (MADE_UP_TEXT.test(message) && /JSON|Invalid URL/.test(message))
      return this.#as("missing-data", "The script expects a value of a certain form, and got a made-up one.");

    const [, global] = NOT_DEFINED.exec(message) ?? [];
    if (global) return this.#unknownGlobal(global);
    const [, value, property] = NOTHING_READ.exec(message) ?? [];
    if (property !== undefined) return this.#nothingRead(value!, property);
    if (NOTHING_TAKEN_APART.test(message)) return this.#nothingRead(/undefined/.test(message) ? "undefined" : "null");
    const [, method] = NOT_A_FUNCTION.exec(message) ?? [];
    if (method) return this.#unknownMethod(method);
    const gap = WRONG_CODE.test(message) ? undefined : (this.#gapOfThisCall() ?? this.#gapBehindAbsence());
    return this.#excuse(gap) ?? this.#as("error", UNCAUGHT);
  }

  /** What could not be had in one step is still absent in the next, unless the form has just given that null. */
  #gapBehindAbsence(): Gap | undefined {
    const isOfLanguage = NOTHING_GIVEN.test(this.#message) || NOTHING_PARSED.test(this.#message);
    if (!isOfLanguage && !(this.#frame && isThrownForAbsence(this.#frame))) return undefined;
    const { step, order } = this.incident;
    const isOfForm = this.evidence.clues.some((clue) => clue.step === step && clue.order < order);
    return isOfForm ? undefined : this.#gaps.at(-1);
  }

  #as(kind: Verdict["kind"], cause: string): Verdict {
    return { kind, problem: this.#problem, cause };
  }

  #excuse(gap: Gap | undefined): Verdict | undefined {
    return gap && this.#as(gap.verdict.kind, `It follows from this: ${gap.verdict.problem}`);
  }

  /** An error of this process's own class comes from the mock form, which is stricter than the platform. */
  #refusal(): Verdict {
    if (isSlip(this.incident.error)) return this.#as("not-simulated", "The mock form did not expect these arguments.");
    if (this.#message.includes("keeps raising itself")) return this.#as("error", "Nothing stops it on the platform.");
    const [column = ""] = this.#message.split(/[ :]/);
    const { contents, part } = this.subject;
    if (contents.knowledge.get(part.table)?.inferredColumns.includes(column))
      return this.#as("missing-data", `The project does not define ${column}, so its type is a guess.`);
    const isCall = /^(set|add|open|show|get)[A-Z]/.test(column);
    const verdict =
      SURE_REFUSAL.test(this.#message) && !isCall && !OLD_LOOKUP.test(this.#message)
        ? this.#as("error", "The platform refuses it too.")
        : this.#as("warning", "The platform may let it pass. The rest of the handler was not checked.");
    return this.#excuse(/undefined|null|NaN|made.up/i.test(this.#message) ? this.#gaps.at(-1) : undefined) ?? verdict;
  }

  /** Such as a save that the form blocks. It depends on the values, which are made up. */
  #platformRejection(): Verdict {
    if (this.#message.startsWith("The options must begin")) return this.#as("error", "Xrm.WebApi refuses the call.");
    return this.#as("warning", "The script does not handle that this call can fail.");
  }

  #unknownGlobal(name: string): Verdict {
    const frame = this.#frame;
    const isCutShort = frame && (isAssignedIn(frame, name) || frame.source.resource.type !== "js");
    const excuse = this.#excuse(isCutShort ? this.#gaps.at(-1) : this.#unloadedCode());
    return excuse ?? { problem: this.#problem, ...explainGlobal(name, frame, this.subject) };
  }

  #unknownMethod(name: string): Verdict {
    if (this.#isUnsimulated(name)) return this.#as("not-simulated", "A browser or the app may have it.");
    if (extendsPrototype(name, this.subject))
      return this.#as(
        "warning",
        "A script adds it to a prototype, which values from Xrm may not have: they come from another window.",
      );
    const isOfForm = /get(Attribute|Control|Value)\(|^Xrm\.|formContext\./i.test(this.#message);
    const callee = this.#message.replace(/ is not a .*/, "");
    const sureCause = explainWrongCall(callee, this.form, this.subject);
    const gap = sureCause ? undefined : this.#gapBehindCall(callee, isOfForm);
    const excuse = this.#excuse(gap) ?? (isOfForm ? undefined : this.#absentCode());
    const mayBeOfFrame = /contentWindow/i.test(isOfForm ? this.#message : (this.#frame?.source.text ?? ""));
    const mayBeUnloaded = mayBeOfFrame || sureCause === NOWHERE_DEFINED;
    const cause = sureCause ?? "Check its spelling, and what kind of thing it is called on.";
    return excuse ?? this.#excuse(mayBeUnloaded ? this.#unloadedCode() : undefined) ?? this.#as("error", cause);
  }

  #gapBehindCall(callee: string, isOfForm: boolean): Gap | undefined {
    if (isOfForm) return this.#gaps.findLast(({ frames }) => onSameLine(frames()[0], this.#frame));
    // Code that was cut short, in whatever step, may have been about to assign it.
    return this.#frame && isAssignedIn(this.#frame, callee) ? this.#gaps.at(-1) : this.#gapOfThisCall();
  }

  /** A page or a script that could not be had, in whatever step: what it defines stays absent. */
  #unloadedCode(): Gap | undefined {
    return this.#gaps.findLast(({ verdict }) => UNLOADED_CODE.test(verdict.problem));
  }

  #isUnsimulated(name: string): boolean {
    if (UNSIMULATED_MEMBERS.has(name) || UNSIMULATED_GLOBALS.has(name)) return true;
    return INNER_MEMBER.test(name) && !isDefinedInScripts(name, this.subject);
  }

  #nothingRead(value: string, property?: string): Verdict {
    const frame = this.#frame;
    const owner = frame && property !== undefined ? ownerOf(property, frame) : undefined;
    const text = owner && frame?.source.text.slice(owner.start, owner.end).replace(/\s+/g, " ").slice(-80);
    const plain = this.#as("error", `${text ?? "A value"} is ${value} here.`);
    if (frame && owner && isSelfMade(owner, frame)) return plain;
    if (frame && owner && value === "undefined" && this.#isUnsimulated(lastNameIn(owner, frame) ?? ""))
      return this.#as("not-simulated", `A browser or the app may have ${text}.`);
    if (value === "undefined" && /^get(FormContext|EventArgs|EventSource)$/.test(property ?? ""))
      return this.#as("error", "The function is not passed the execution context.");

    const clue = this.#clueFor(value, property, frame && owner && lastNameIn(owner, frame));
    const gap = this.#gaps.at(-1);
    if (!clue) return this.#excuse(gap) ?? this.#absentCode() ?? this.#madeUpValue(owner && text) ?? plain;
    const isSource = frame && owner && holdsResultOf(clue.frames()[0], owner, frame);
    const isOutdated = gap && gap.order > clue.order && !clue.isCertain && !isSource;
    const found = clue.verdict();
    const verdict = { ...found, problem: found.problem ? `${found.problem} ${this.#problem}` : this.#problem };
    return this.#excuse(isOutdated ? gap : undefined) ?? verdict;
  }

  /** The likeliest source of the null: one on the same line, or else the latest. */
  #clueFor(value: string, property: string | undefined, member: string | undefined): Clue | undefined {
    const { order, step } = this.incident;
    const fitting = this.evidence.clues
      .filter((clue) => clue.order < order && String(clue.value) === value && (clue.member ?? member) === member)
      .filter((clue) => property === undefined || clue.fits(property));
    const recent = fitting.filter((clue) => clue.step === step);
    return (
      recent.findLast((clue) => onSameLine(clue.frames()[0], this.#frame)) ??
      recent.at(-1) ??
      fitting.findLast(({ isCertain }) => isCertain)
    );
  }

  /** Text that is taken apart must have a form that made-up text has not. */
  #madeUpValue(expression: string | undefined): Verdict | undefined {
    const frame = this.#frame;
    const running = frame?.source.functionsAt(frame.offset).at(-1);
    const code = running && frame?.source.text.slice(running.start, frame.offset);
    if (!/\.(split|match|exec|find|filter)\(/.test(code ?? "")) return undefined;
    return this.#as("missing-data", `The script found no ${expression ?? "match"} in the made-up values.`);
  }

  #absentCode(): Verdict | undefined {
    const absent = absentCode(this.subject, prefixOf(this.#frame?.source.resource.name ?? ""));
    return absent === undefined ? undefined : this.#as("missing-data", `It may need ${absent}.`);
  }

  /** A gap of this step, unless the failure comes straight from a handler that had no part in it. */
  #gapOfThisCall(): Gap | undefined {
    const { error, frames, step } = this.incident;
    const gaps = this.#gaps.filter((gap) => gap.step === step);
    const outermost = frames.at(-1);
    const isStraight = /^\s+at call \(/m.test(String((error as Error | null)?.stack));
    const handler = isStraight ? outermost?.source.functionsAt(outermost.offset).at(-1) : undefined;
    if (!handler) return gaps.at(-1);
    const isWithin = ({ source, offset }: Frame): boolean =>
      source === outermost?.source && handler.start <= offset && offset < handler.end;
    return gaps.findLast((gap) => gap.frames().some(isWithin));
  }
}
