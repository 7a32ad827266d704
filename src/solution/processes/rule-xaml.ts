import { plainGuid } from "../forms/control-kinds.js";
import type { FileContent } from "../xml/decode-text.js";
import type { XmlElement } from "../xml/read-xml.js";
import {
  activitiesOf,
  isTrue,
  member,
  memberText,
  notUnderstood,
  readWorkflow,
  stepLabel,
  typeOf,
} from "./activities.js";
import type { RuleAction, RuleExpression, RuleStep } from "./rule-definition.js";
import { Variables } from "./variables.js";

const LEVELS = ["none", "recommended", "required"] as const;

/** The steps of a business rule. It throws for any part that it does not understand: half a rule is a wrong rule. */
export function readRuleXaml(content: FileContent): RuleStep[] {
  const workflow = readWorkflow(content);
  return new StepReader(workflow).readAll(activitiesOf(workflow));
}

/** Reads activities in their order, for a business rule or for the branches of a flow's stage. */
export class StepReader {
  readonly #variables: Variables;
  /** Values that wait for the activity which says whether they are defaults. */
  readonly #pending: { column: string; value: RuleExpression }[] = [];

  constructor(scope: XmlElement) {
    this.#variables = new Variables(scope);
  }

  readAll(activities: XmlElement[]): RuleStep[] {
    return activities.flatMap((activity) => this.#read(activity));
  }

  #read(activity: XmlElement): RuleStep[] {
    const type = typeOf(activity);
    if (type === "Sequence" || type === "Composite") return this.readAll(activitiesOf(activity));
    if (type === "ConditionSequence") return [this.#readChoice(activity)];
    if (type === "SetAttributeValue" || type === "SetDefaultValue") {
      const kind = type === "SetDefaultValue" ? "default" : "value";
      return this.#pending.splice(0).map((change) => ({ kind, ...change }));
    }
    return this.#compute(activity) ? [] : [readAction(activity)];
  }

  #readChoice(sequence: XmlElement): RuleStep {
    const branches = activitiesOf(sequence).flatMap((activity) => {
      if (this.#compute(activity)) return [];
      if (typeOf(activity) !== "ConditionBranch") notUnderstood(`${typeOf(activity)} among a condition's branches`);
      const when = this.#variables.get(memberText(activity, "Condition"));
      const [then, otherwise] = [member(activity, "Then"), member(activity, "Else")];
      return [
        { when, steps: then ? this.#read(then) : [] },
        ...(otherwise ? [{ when: this.#variables.get("True"), steps: this.#read(otherwise) }] : []),
      ];
    });
    return { kind: "choice", branches };
  }

  /** Takes an activity that only prepares a later one. False for any other. */
  #compute(activity: XmlElement): boolean {
    const type = typeOf(activity);
    const { Attribute = "", Value = "", To = "" } = activity.attributes;
    if (type === "GetEntityProperty") this.#variables.readColumn(activity);
    else if (type === "EvaluateExpression") this.#variables.readExpression(activity);
    else if (type === "EvaluateCondition") this.#variables.readComparison(activity);
    else if (type === "EvaluateLogicalCondition") this.#variables.readLogic(activity);
    else if (type === "SetEntityProperty") this.#pending.push({ column: Attribute, value: this.#variables.get(Value) });
    // These copy the row to and from a scratch one.
    else return type === "Assign" && /^\[(Created|Input)Entities\(/.test(To);
    return true;
  }
}

function readAction(activity: XmlElement): RuleAction {
  const type = typeOf(activity);
  const { ControlId: column, IsVisible, IsReadOnly, RequiredLevel, Level = "[Nothing]", StageId } = activity.attributes;
  if (type === "SetNextStage") return { kind: "next-stage", stageId: plainGuid(StageId) };
  if (!column) notUnderstood(type);
  if (type === "SetVisibility") return { kind: "show", column, visible: isTrue(IsVisible) };
  if (type === "SetDisplayMode") return { kind: "lock", column, locked: isTrue(IsReadOnly) };
  if (type === "SetFieldRequiredLevel") {
    const level = LEVELS.find((name) => name === RequiredLevel?.toLowerCase());
    return { kind: "require", column, level: level ?? notUnderstood(`the required level ${RequiredLevel}`) };
  }
  if (type !== "SetMessage") notUnderstood(type);
  if (!/^(\[Nothing\]|error)$/i.test(Level)) notUnderstood(`a message of level ${Level}`);
  return { kind: "error", column, message: stepLabel(activity) ?? "" };
}
