import { activePath, changeFlowStatus, moveStage, selectStage } from "../../../../testing/xrm/door.js";
import type { Visit } from "../visit.js";
import type { ColumnSteps } from "./columns.js";

/** If scripts listen to the process flow: opens its stages, goes as far as the form lets it, and back one stage. */
export async function walkFlow(visit: Visit, columns: ColumnSteps): Promise<void> {
  const { form } = visit;
  const { flow, flowEvents } = form;
  if (!flow || !form.id || Object.values(flowEvents).every(({ size }) => size === 0)) return;

  const own = activePath(form).filter(({ table }) => table === form.options.table);
  for (const stage of flowEvents.StageSelected.size > 0 ? [...own, flow.activeStage] : [])
    await visit.step(`opening the stage ${stage.name}`, () => selectStage(form, stage));

  const left = new Set<typeof flow.activeStage>();
  while (!left.has(flow.activeStage)) {
    const stage = flow.activeStage;
    left.add(stage);
    for (const step of stage.steps.filter(({ required }) => required)) {
      const attribute = flow.controlOf(step)?.attribute;
      if (!attribute) continue;
      await columns.fill(attribute);
      await columns.tick(attribute);
    }
    await columns.fillRequired();
    await visit.step(`moving on from the stage ${stage.name}`, () => moveStage(form, "next"));
  }
  await visit.step(`moving back from the stage ${flow.activeStage.name}`, () => moveStage(form, "previous"));
  await visit.step("abandoning the process flow", () => changeFlowStatus(form, "aborted"));
}
