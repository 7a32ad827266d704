import type { MockForm } from "../mock-form.js";
import { FLOW_STATUSES } from "../model/flow-state.js";
import type { FormState } from "../model/form-state.js";
import { requireOneOf } from "../refusals.js";
import type { VerbRunner } from "../verb-runner.js";
import { changeFlowStatus, moveStage, requireFlow, selectStage } from "./moves.js";

export function createFlowVerbs(
  form: FormState,
  verbs: VerbRunner,
): Pick<MockForm, "moveStage" | "selectStage" | "setFlowStatus"> {
  return {
    moveStage: (to, options) =>
      verbs.complete(options, () =>
        moveStage(form, to === "next" || to === "previous" ? to : requireFlow(form).stage(to)),
      ),
    selectStage: (name, options) => verbs.complete(options, () => selectStage(form, requireFlow(form).stage(name))),
    setFlowStatus: (status, options) =>
      verbs.complete(options, () => changeFlowStatus(form, requireOneOf("setFlowStatus", status, FLOW_STATUSES))),
  };
}
