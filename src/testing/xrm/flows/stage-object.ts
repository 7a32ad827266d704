import type { StageDefinition, StepDefinition } from "../../../solution/door.js";
import { createCollection } from "../api/collection.js";
import type { FlowState } from "../model/flow-state.js";
import type { FormState } from "../model/form-state.js";
import { withGaps } from "../refusals.js";

const NO_PROGRESS = 0;
const progress = new WeakMap<StepDefinition, number>();

/** What scripts see of a stage. */
export function createStage(form: FormState, flow: FlowState, stage: StageDefinition): Xrm.ProcessFlow.Stage {
  const steps = (): Xrm.ProcessFlow.Step[] => stage.steps.map((step) => createStep(flow, step));
  const members = {
    getId: () => stage.id,
    getName: () => stage.name,
    getEntityName: () => stage.table,
    getStatus: () => (stage === flow.activeStage ? "active" : "inactive"),
    getCategory: () => ({ getValue: () => stage.category }),
    // Microsoft's examples read them as a collection, and the typings as an array.
    getSteps() {
      const { get, getLength } = createCollection(form, steps, (step) => step.getName());
      return Object.defineProperties(steps(), { get: { value: get }, getLength: { value: getLength } });
    },
    // A script overrides this to say whether the Next Stage button may create a row.
    getNavigationBehavior: () => ({ allowCreateNew: () => true }),
  };
  return withGaps(form, "stage", members);
}

function createStep(flow: FlowState, step: StepDefinition): Xrm.ProcessFlow.Step {
  const members = {
    getName: () => step.label || (flow.controlOf(step)?.label ?? step.column ?? ""),
    getAttribute: () => step.column ?? "",
    isRequired: () => step.required,
    getProgress: () => progress.get(step) ?? NO_PROGRESS,
    setProgress(value: number) {
      if (step.column) return "invalid";
      progress.set(step, value);
      return "success";
    },
  };
  return members;
}
