import type { VNode } from "preact";
import { useState } from "preact/hooks";
import {
  activePath,
  changeFlowStatus,
  type FlowState,
  type MoveResult,
  moveStage,
  selectStage,
} from "../../../testing/xrm/door.js";
import type { Session } from "../session.js";
import { Strip } from "./strip.js";

const OBSTACLES: Partial<Record<MoveResult, string>> = {
  stageGate: "Fill in the stage's required steps first.",
  crossEntity: "That stage belongs to another table, which the preview does not open.",
  dirtyForm: "The form could not be saved. Press Save to see why.",
  preventDefault: "A script cancelled the change.",
};

const STATUS_NAMES = { active: "Active", aborted: "Abandoned", finished: "Finished" };

/** A business process flow: its stages, the steps of the selected one, and the buttons that move it. */
export function FlowBar({ session, flow }: { session: Session; flow: FlowState }): VNode {
  const { form } = session;
  const { activeStage, selectedStage, completed, status } = flow;
  const [obstacle, setObstacle] = useState<string>();
  const path = activePath(form);

  const button = (label: string, act: () => Promise<MoveResult>): VNode => (
    <button class="plain" onClick={() => act().then((result) => setObstacle(OBSTACLES[result]), form.report)}>
      {label}
    </button>
  );
  const isOnActiveStage = status === "active" && selectedStage === activeStage;
  const isLast = path.at(-1) === activeStage;
  return (
    <div class="flow" role="group" aria-label={flow.name}>
      <div class="flow-title">
        <strong>{flow.name}</strong> <span class="pill">{STATUS_NAMES[status]}</span>
        {!form.readOnly && (
          <span class="flow-buttons">
            {isOnActiveStage && completed.length > 0 && button("Back", () => moveStage(form, "previous"))}
            {isOnActiveStage && !isLast && button("Next stage", () => moveStage(form, "next"))}
            {isOnActiveStage && isLast && button("Finish", () => changeFlowStatus(form, "finished"))}
            {status === "active" &&
              completed.includes(selectedStage) &&
              button("Set active", () => moveStage(form, selectedStage))}
            {status === "active"
              ? button("Abandon", () => changeFlowStatus(form, "aborted"))
              : button("Reactivate", () => changeFlowStatus(form, "active"))}
          </span>
        )}
      </div>
      <ol aria-label="Stages">
        {path.map((stage) => (
          <li key={stage.id} class={completed.includes(stage) || status === "finished" ? "done" : undefined}>
            <button
              aria-current={stage === activeStage && "step"}
              aria-expanded={stage === selectedStage}
              onClick={() => selectStage(form, stage)}
            >
              {stage.name}
            </button>
          </li>
        ))}
      </ol>
      {obstacle && <p role="alert">{obstacle}</p>}
      <Strip session={session} place="process" label="Process" controls={flow.controlsOf(selectedStage)} />
    </div>
  );
}
