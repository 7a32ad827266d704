import type { AttributeState } from "../model/attribute-state.js";
import type { FormState } from "../model/form-state.js";
import { newId } from "../model/values.js";
import { isPlatformError } from "../service-request.js";
import type { SaveResult } from "../mock-form.js";
import { fire, fireAndWait } from "./events.js";
import { fireLoadEvents, LOAD_STATES, readAgain, snapshot } from "./load.js";
import { writeRow } from "./write-row.js";

export const SAVE_MODES = { save: 1, saveandclose: 2, saveandnew: 59 } as const;
export const SAVING_IN_PROGRESS = 0x83215603;

/** A blocked save, with the organisation's error code if it was the one to refuse. */
export type Obstacle = Extract<SaveResult, { saved: false }> & { errorCode?: number };
export type SaveOutcome = Extract<SaveResult, { saved: true }> | Obstacle;

const blocked = (reason: Obstacle["reason"], message: string): Obstacle => ({ saved: false, reason, message });

export async function saveForm(form: FormState, mode: number): Promise<SaveOutcome> {
  if (form.readOnly) return blocked("read-only", "The form is read-only.");
  const save = {};
  const end = (): void => void form.saves.delete(save);
  form.saves.add(save);
  try {
    // Checked on both sides of OnSave, whose handlers may empty a column or set a notification.
    const obstacle = findObstacle(form) ?? (await fireOnSave(form, mode, end)) ?? findObstacle(form);
    return obstacle ?? (await writeAndReload(form, mode, end));
  } finally {
    end();
  }
}

/** The save is over, and a script may start the next, once the row is written. */
async function writeAndReload(form: FormState, mode: number, onWritten: () => void): Promise<SaveOutcome> {
  // Two saves that overlap must not create the row twice.
  while (form.writing) await form.writing;
  const isNew = form.id === "";
  const changes = [...form.attributes.values()].filter((attribute) => isSubmitted(form, attribute));
  const hasWork = isNew || changes.length > 0;
  if (hasWork) {
    const writing = write(form, changes).finally(() => (form.writing = undefined));
    form.writing = writing;
    const refusal = await writing;
    onWritten();
    fireOnPostSave(form, refusal);
    if (refusal) return refusal;
  }

  const closes = form.isQuickCreate || mode === SAVE_MODES.saveandclose || mode === SAVE_MODES.saveandnew;
  if (closes) form.update(form, { closed: true });
  else if (hasWork) await fireLoadEvents(form, LOAD_STATES.save, isNew || form.assume.onLoadAfterEverySave);
  return { saved: true, id: form.id };
}

/** What keeps the form from being saved, if anything. */
export function findObstacle(form: FormState): Obstacle | undefined {
  const attributes = [...form.attributes.values()];
  const missing = attributes.filter((attribute) => isMissing(form, attribute)).map(({ name }) => name);
  if (missing.length > 0) return blocked("required", `Required fields must be filled in: ${missing.join(", ")}.`);

  const invalid = attributes.find((attribute) => attribute.invalid !== undefined);
  if (invalid) return blocked("invalid", `${invalid.name}: ${invalid.invalid}`);

  const notification = [...form.controls.values()]
    .flatMap((control) => [...control.notifications.values()])
    .find(({ level }) => level === "ERROR");
  return notification && blocked("notification", `${notification.control}: ${notification.message}`);
}

/** The platform asks for a required value only where the user could enter it. */
export function isMissing(form: FormState, attribute: AttributeState): boolean {
  if (attribute.required !== "required" || attribute.value !== null) return false;
  const { flow } = form;
  const ofOtherStages = flow?.stages.flatMap((stage) => (stage === flow.activeStage ? [] : flow.controlsOf(stage)));
  return form
    .fieldsOf(attribute)
    .some((control) => control.drawn && !control.disabled && !ofOtherStages?.includes(control));
}

async function fireOnSave(form: FormState, mode: number, onCancel: () => void): Promise<Obstacle | undefined> {
  let cause: string | undefined;
  await fireAndWait(form, form.events.save, form.formContext.data.entity, (run) => {
    run.explain = explainNestedSave;
    return {
      getSaveMode: () => mode,
      isDefaultPrevented: () => cause !== undefined,
      preventDefault() {
        if (!run.synchronous) {
          return form.warn("preventDefault() was ignored: an OnSave handler must call it before its first await.");
        }
        cause = "An OnSave handler called preventDefault().";
        onCancel();
      },
      preventDefaultOnError() {
        run.onFailure = () => (cause = "An OnSave handler failed after it called preventDefaultOnError().");
      },
    };
  });
  return cause === undefined ? undefined : blocked("prevented", cause);
}

function explainNestedSave(error: unknown): unknown {
  if (!isPlatformError(error) || error.errorCode !== SAVING_IN_PROGRESS) return error;
  const advice = "It must call preventDefault() first, and save only once, or OnSave keeps raising itself.";
  return new Error(`${error.message}: a handler of OnSave saves again. ${advice}`, { cause: error });
}

export function isSubmitted(form: FormState, attribute: AttributeState): boolean {
  const { submitMode, dirty } = attribute;
  if (submitMode === "never" || !form.canWrite(attribute)) return false;
  if (submitMode === "always") return true;
  const fields = form.fieldsOf(attribute);
  const isLocked = fields.length > 0 && fields.every((control) => control.disabled);
  return dirty && (form.assume.submitDisabledValues || !isLocked);
}

async function write(form: FormState, changes: AttributeState[]): Promise<Obstacle | undefined> {
  const before = snapshot(form);
  try {
    if (form.backend) {
      form.id = await writeRow(form, { entityType: form.options.table, id: form.id }, changes);
    } else {
      form.id ||= newId();
      for (const { name, value } of changes) form.row[name] = value;
    }
    await readAgain(form, before);
    return undefined;
  } catch (error) {
    if (!isPlatformError(error)) throw error;
    return { ...blocked("refused", error.message), errorCode: error.errorCode };
  }
}

function fireOnPostSave(form: FormState, refusal: Obstacle | undefined): void {
  const { entity } = form.formContext.data;
  fire(form, form.events.postSave, entity, {
    getEntityReference: () => entity.getEntityReference(),
    getIsSaveSuccess: () => !refusal,
    getSaveErrorInfo: () => (refusal ? { errorCode: refusal.errorCode, message: refusal.message } : null),
  });
}
