import type { StageDefinition } from "../../../solution/door.js";
import { chosenActions } from "../business-rules/evaluate.js";
import type { FlowState } from "../model/flow-state.js";
import type { FormState } from "../model/form-state.js";

/** The stages that have been passed, the active one, and those to which the form's present values lead. */
export function activePath(form: FormState): StageDefinition[] {
  const { flow } = form;
  if (!flow) return [];
  const path = [...flow.completed];
  let stage: StageDefinition | undefined = flow.activeStage;
  while (stage && !path.includes(stage)) {
    path.push(stage);
    stage = stageAfter(form, flow, stage);
  }
  return path;
}

/** The conditions of another table's stage read a row that is not at hand, so there no branch is taken. */
export function stageAfter(form: FormState, flow: FlowState, stage: StageDefinition): StageDefinition | undefined {
  const actions = stage.table === form.options.table ? [...chosenActions(form, stage.branches)] : [];
  return flow.findStage(actions.find((action) => action.kind === "next-stage")?.stageId ?? stage.nextId);
}
