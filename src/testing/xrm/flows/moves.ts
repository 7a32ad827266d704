import type { StageDefinition } from "../../../solution/door.js";
import { fire } from "../actions/events.js";
import { SAVE_MODES, saveForm } from "../actions/save.js";
import { runBusinessRules } from "../business-rules/run-rules.js";
import type { MoveResult } from "../mock-form.js";
import type { FlowState, FlowStatus } from "../model/flow-state.js";
import type { FormState } from "../model/form-state.js";
import type { HandlerList } from "../model/handler-list.js";
import { activePath, stageAfter } from "./active-path.js";
import { createStage } from "./stage-object.js";

export type Move = "next" | "previous" | StageDefinition;

export function requireFlow({ flow }: FormState): FlowState {
  if (!flow) throw new Error("The form has no process flow. Pass one to createForm in flows.");
  return flow;
}

/** The flow's buttons, which save the form on the way. A stage must be one that has been completed. */
export async function moveStage(form: FormState, move: Move): Promise<MoveResult> {
  const flow = requireFlow(form);
  const target = findTarget(form, flow, move);
  if (typeof target === "string") return target;
  if (target === flow.activeStage) return "success";

  const eventArgs = {
    getDirection: () => (move === "next" ? "Next" : "Previous"),
    getStage: () => createStage(form, flow, target),
  };
  const obstacle = await announceAndSave(form, form.flowEvents.PreStageChange, eventArgs);
  if (obstacle) return obstacle;
  const { completed, activeStage } = flow;
  flow.completed = move === "next" ? [...completed, activeStage] : completed.slice(0, completed.indexOf(target));
  flow.activeStage = flow.selectedStage = target;
  showFlow(form, flow);
  // Microsoft does not list going straight to a stage among the causes of this event.
  if (typeof move === "string") fireAfter(form, form.flowEvents.StageChange, eventArgs);
  return "success";
}

function findTarget(form: FormState, flow: FlowState, move: Move): StageDefinition | MoveResult {
  if (flow.status !== "active") return "invalid";
  if (move === "next" && hasEmptyStep(flow)) return "stageGate";
  const { activeStage, completed } = flow;
  const target = move === "next" ? stageAfter(form, flow, activeStage) : move === "previous" ? completed.at(-1) : move;
  if (!target) return move === "next" ? "end" : "beginning";
  if (move === target && target !== activeStage && !completed.includes(target)) {
    return activePath(form).includes(target) ? "invalid" : "unreachable";
  }
  return target.table === form.options.table ? target : "crossEntity";
}

/** A required step that is a yes/no must be Yes. A hidden one is not asked for. */
function hasEmptyStep(flow: FlowState): boolean {
  return flow.activeStage.steps.some((step) => {
    const control = flow.controlOf(step);
    const value = control?.attribute?.value;
    return step.required && control?.visible && (value === null || value === false);
  });
}

export function selectStage(form: FormState, stage: StageDefinition): void {
  const flow = requireFlow(form);
  flow.selectedStage = stage;
  showFlow(form, flow);
  fire(form, form.flowEvents.StageSelected, form.formContext.data.process, {
    getStage: () => createStage(form, flow, stage),
  });
}

/** The Finish, Abandon and Reactivate buttons. */
export async function changeFlowStatus(form: FormState, status: FlowStatus): Promise<MoveResult> {
  const flow = requireFlow(form);
  if (status === "finished" && stageAfter(form, flow, flow.activeStage)) return "invalid";
  return status === "finished" && hasEmptyStep(flow) ? "stageGate" : setFlowStatus(form, flow, status);
}

export async function setFlowStatus(form: FormState, flow: FlowState, status: FlowStatus): Promise<MoveResult> {
  if (status === flow.status) return "success";
  const eventArgs = { getStage: () => createStage(form, flow, flow.activeStage), getStatus: () => status };
  const obstacle = await announceAndSave(form, form.flowEvents.PreProcessStatusChange, eventArgs);
  if (obstacle) return obstacle;
  form.update(flow, { status });
  fireAfter(form, form.flowEvents.ProcessStatusChange, eventArgs);
  return "success";
}

export function showFlow(form: FormState, flow: FlowState): void {
  form.showFlow(flow);
  runBusinessRules(form, ({ watchesFlow }) => watchesFlow);
  form.changed();
}

/** A handler that cancels the event also keeps the form from being saved. */
async function announceAndSave(form: FormState, event: HandlerList, details: object): Promise<MoveResult | undefined> {
  let isPrevented = false;
  let isOver = false;
  fire(form, event, form.formContext.data.process, {
    ...details,
    isDefaultPrevented: () => isPrevented,
    preventDefault() {
      if (!isOver) isPrevented = true;
      else form.warn(`preventDefault() was ignored: a handler of ${event.name} must call it before its first await.`);
    },
  });
  isOver = true;
  if (isPrevented) return "preventDefault";
  const isSaved = (form.id !== "" && !form.dirty) || (await saveForm(form, SAVE_MODES.save)).saved;
  return isSaved ? undefined : "dirtyForm";
}

function fireAfter(form: FormState, event: HandlerList, details: object): void {
  fire(form, event, form.formContext.data.process, {
    ...details,
    preventDefault: () => form.warn(`preventDefault() was ignored: ${event.name} comes after the change.`),
  });
}
