import { type ControlKind, controlKind, plainGuid } from "../forms/control-kinds.js";
import type { FileContent } from "../xml/decode-text.js";
import type { XmlElement } from "../xml/read-xml.js";
import {
  activitiesOf,
  descendants,
  isTrue,
  member,
  memberText,
  notUnderstood,
  readWorkflow,
  stepLabel,
  typeOf,
} from "./activities.js";
import { allSteps, type RuleStep } from "./rule-definition.js";
import { StepReader } from "./rule-xaml.js";

export interface StepDefinition {
  label: string;
  /** Absent for a step that is a button. */
  column?: string;
  kind: ControlKind;
  required: boolean;
}

export interface StageDefinition {
  /** Bare and in lower case. */
  id: string;
  name: string;
  table: string;
  /** -1 for none. */
  category: number;
  steps: StepDefinition[];
  /** Conditions that choose the next stage. */
  branches: RuleStep[];
  /** The stage that follows when no branch is taken. */
  nextId?: string;
}

/** The stages of a business process flow, the first one first. The workflows that it starts are left out. */
export function readFlowXaml(content: FileContent): StageDefinition[] {
  const stages = descendants(readWorkflow(content), "EntityComposite").flatMap((entity) =>
    descendants(entity, "StageComposite").map((stage) => readStage(stage, titleOf(entity))),
  );
  if (stages.length === 0) notUnderstood("a flow without stages");
  const successors = stages.flatMap(successorsOf);
  const unknown = successors.find((id) => !stages.some((stage) => stage.id === id));
  if (unknown !== undefined) notUnderstood(`the way to the missing stage ${unknown}`);
  // Flows from before there were branches name no next stage.
  return successors.length > 0 ? stages : inSequence(stages);
}

export function inSequence(stages: StageDefinition[]): StageDefinition[] {
  return stages.map((stage, index) => ({ ...stage, nextId: stages[index + 1]?.id }));
}

/** The ids of the stages that may follow. */
export function successorsOf({ nextId, branches }: StageDefinition): string[] {
  const chosen = allSteps(branches).flatMap((step) => (step.kind === "next-stage" ? step.stageId : []));
  return nextId ? [...chosen, nextId] : chosen;
}

/** What follows the colon in `StageStep3: Qualify`. */
function titleOf({ attributes }: XmlElement): string {
  return (attributes.DisplayName ?? "").replace(/^[^:]*:\s*/, "");
}

function readStage(stage: XmlElement, table: string): StageDefinition {
  const ofType = (type: string): XmlElement[] => activitiesOf(stage).filter((activity) => typeOf(activity) === type);
  return {
    id: plainGuid(memberText(stage, "StageId")) || notUnderstood("a stage without an id"),
    name: stepLabel(member(stage, "StepLabels")) ?? titleOf(stage),
    table,
    category: Number(memberText(stage, "StageCategory") || -1),
    steps: ofType("StepComposite").map(readStep),
    branches: new StepReader(stage).readAll(ofType("ConditionSequence")),
    nextId: plainGuid(memberText(stage, "NextStageId")) || undefined,
  };
}

function readStep(step: XmlElement): StepDefinition {
  const { DataFieldName, ClassId, ControlDisplayName } = descendants(step, "Control")[0]?.attributes ?? {};
  return {
    label: stepLabel(member(step, "StepLabels")) ?? ControlDisplayName ?? titleOf(step),
    column: DataFieldName || undefined,
    kind: controlKind(ClassId),
    required: isTrue(memberText(step, "IsProcessRequired")),
  };
}
