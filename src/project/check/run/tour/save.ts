import type { Lookup } from "../../../../testing/dataverse/door.js";
import { type AttributeState, type FormState, SAVE_MODES, saveForm } from "../../../../testing/xrm/door.js";
import { sentence } from "../../finding.js";
import type { Visit } from "../visit.js";
import type { ColumnSteps } from "./columns.js";

const AUTOSAVE = 70;
const BLOCKED = "The form blocked the save of the made-up values, so a user may never get here.";

/** Fills the required columns and saves. If the form objects to the made-up values, OnSave still gets its turn. */
export async function save(visit: Visit, columns: ColumnSteps, name: string): Promise<void> {
  await columns.fillRequired();
  let isBlocked = false;
  await visit.step(name, async () => (isBlocked = await attempt(visit, SAVE_MODES.save)));
  if (!isBlocked) return;
  removeObstacles(visit.form);
  await visit.step(name, () => attempt(visit, SAVE_MODES.save), BLOCKED);
}

/** The timer saves only a stored row. */
export async function autosave(visit: Visit): Promise<void> {
  const { id, events } = visit.form;
  if (id && events.save.size > 0) await visit.step("autosave", () => attempt(visit, AUTOSAVE));
}

/** Resolves to whether the form stood in the way. */
async function attempt(visit: Visit, mode: number): Promise<boolean> {
  const { form } = visit;
  const unsavable = [...form.attributes.values()].filter((attribute) => pointsNowhere(form, attribute));
  const modes = unsavable.map(({ submitMode }) => submitMode);
  for (const attribute of unsavable) attribute.submitMode = "never";
  const outcome = await saveForm(form, mode);
  unsavable.forEach((attribute, index) => (attribute.submitMode = modes[index]!));
  if (outcome.saved || outcome.reason === "prevented") return false;
  if (outcome.reason !== "refused") return true;
  const problem = `The made-up values could not be saved: ${sentence(outcome.message)}`;
  visit.report({ kind: "missing-data", problem, cause: "What follows a save was not checked." });
  return false;
}

/** Whether it holds a row that the organisation lacks, such as one whose id a script has written in. */
function pointsNowhere({ backend }: FormState, { facts, value }: AttributeState): boolean {
  if (facts.type !== "lookup" && facts.type !== "partylist") return false;
  return ((value ?? []) as Lookup[]).some(
    ({ entityType, id }) => !backend?.findTable(entityType) || !backend.knownRow(entityType, id),
  );
}

function removeObstacles({ attributes, controls }: FormState): void {
  for (const control of controls.values()) control.notifications.clear();
  for (const attribute of attributes.values()) {
    attribute.invalid = undefined;
    if (attribute.value === null) attribute.required = "none";
  }
}
