import { plainGuid } from "../../../solution/door.js";
import { callUnawaited } from "../actions/events.js";
import { fireLoadEvents, LOAD_STATES } from "../actions/load.js";
import { adding, oneOf } from "../api/arguments.js";
import { createCollection } from "../api/collection.js";
import { FLOW_STATUSES, type FlowState } from "../model/flow-state.js";
import type { FormState } from "../model/form-state.js";
import { withGaps } from "../refusals.js";
import { activePath } from "./active-path.js";
import { type Move, moveStage, setFlowStatus, showFlow } from "./moves.js";
import { createStage } from "./stage-object.js";

type Callback = ((result: unknown) => unknown) | null | undefined;

const UNDOCUMENTED = ["abandonProcess", "completeProcess", "reactivateProcess", "switchProcess"];

/** `formContext.data.process`. Handlers can be added whether or not the form has been told of its flows. */
export function createProcessManager(form: FormState): Xrm.ProcessFlow.ProcessManager {
  const calls = Object.entries({ ...readers(form), ...changers(form) }).map(([name, call]) => [
    name,
    (...parameters: never[]) => {
      if (!isKnown(form))
        form.notGiven(`data.process.${name} without the table's flows. Pass them to createForm in flows.`);
      return call(...parameters);
    },
  ]);
  const events = Object.entries(form.flowEvents).flatMap(([name, event]) => [
    [`addOn${name}`, adding(form, event)],
    [`removeOn${name}`, event.remove],
  ]);
  return withGaps(form, "data.process", Object.fromEntries([...calls, ...events]), UNDOCUMENTED);
}

/** A table whose only flow was skipped is not one without a flow. */
function isKnown({ options, flow }: FormState): boolean {
  return flow !== undefined || options.flows?.length === 0;
}

/** The platform reports to a callback, and never within the call. */
function report(form: FormState, callback: Callback, result: unknown): void {
  Promise.resolve(result).then((value) => callUnawaited(form, () => callback?.(value)), form.report);
}

function readers(form: FormState): Record<string, (...parameters: never[]) => unknown> {
  const ofFlow = (read: (flow: FlowState) => unknown) => (): unknown => (form.flow ? read(form.flow) : null);
  // A new row gets its instance with its first save.
  const ofInstance = (read: (flow: FlowState) => unknown): (() => unknown) =>
    ofFlow((flow) => (form.id ? read(flow) : null));
  return {
    getActiveProcess: ofFlow((flow) => ({
      getId: () => flow.id,
      getName: () => flow.name,
      getStatus: () => flow.status,
      getStages: () => collectStages(form, flow, flow.stages),
      isRendered: () => form.flow === flow && form.visibleParts.process,
    })),
    getActiveStage: ofFlow((flow) => createStage(form, flow, flow.activeStage)),
    getSelectedStage: ofFlow((flow) => createStage(form, flow, flow.selectedStage)),
    getActivePath: () => collectStages(form, form.flow, activePath(form)),
    getStatus: ofFlow((flow) => flow.status),
    getInstanceId: ofInstance((flow) => flow.instanceId),
    getInstanceName: ofInstance((flow) => flow.name),
    getEnabledProcesses: (callback: Callback) =>
      report(form, callback, Object.fromEntries(form.flows.map(({ id, name }) => [id, name]))),
    getProcessInstances: (callback: Callback) =>
      report(
        form,
        callback,
        Object.fromEntries(instancesOf(form).map((flow) => [flow.instanceId, describeInstance(flow)])),
      ),
  };
}

function collectStages(form: FormState, flow: FlowState | undefined, stages: FlowState["stages"]): object {
  const list = (): Xrm.ProcessFlow.Stage[] => (flow ? stages.map((stage) => createStage(form, flow, stage)) : []);
  return createCollection(form, list, (stage) => stage.getId());
}

function instancesOf({ id, flows }: FormState): FlowState[] {
  return id ? flows.filter(({ startedOn }) => startedOn) : [];
}

function describeInstance({ id, name, instanceId, status, startedOn }: FlowState): object {
  return {
    ProcessDefinitionID: id,
    ProcessDefinitionName: name,
    ProcessInstanceID: instanceId,
    ProcessInstanceName: name,
    StatusCodeName: status,
    CreatedOn: startedOn?.toISOString(),
    CreatedOnDate: startedOn,
  };
}

function changers(form: FormState): Record<string, (...parameters: never[]) => unknown> {
  // Unlike the buttons, a script's move does not save what the user has changed.
  const move = async (wanted: Move | undefined): Promise<string> => {
    const { flow } = form;
    if (!wanted || !flow || flow.selectedStage !== flow.activeStage) return "invalid";
    if (form.id === "" && typeof wanted !== "string") return "invalid";
    return form.id === "" || form.dirty ? "dirtyForm" : moveStage(form, wanted);
  };
  const switchTo = async (flow: FlowState | undefined): Promise<string> => {
    if (!flow) return "invalid";
    if (flow === form.flow) return "success";
    showFlow(form, flow);
    // Not within the call, which is usually made by a handler of this very load.
    await Promise.resolve();
    await fireLoadEvents(form, LOAD_STATES.refresh, false);
    return "success";
  };
  return {
    moveNext: (callback: Callback) => report(form, callback, move("next")),
    movePrevious: (callback: Callback) => report(form, callback, move("previous")),
    setActiveStage: (id: unknown, callback: Callback) => report(form, callback, move(form.flow?.findStage(String(id)))),
    setActiveProcess: (id: unknown, callback: Callback) =>
      report(form, callback, switchTo(form.flows.find((flow) => flow.id === plainGuid(String(id))))),
    setActiveProcessInstance: (id: unknown, callback: Callback) =>
      report(form, callback, switchTo(instancesOf(form).find((flow) => flow.instanceId === plainGuid(String(id))))),
    setStatus(wanted: unknown, callback: Callback) {
      const { flow } = form;
      const status = oneOf(form, "setStatus", wanted, FLOW_STATUSES);
      report(form, callback, flow && status ? setFlowStatus(form, flow, status).then(() => flow.status) : "invalid");
    },
  };
}
