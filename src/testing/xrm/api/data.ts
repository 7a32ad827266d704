import { refreshForm } from "../actions/load.js";
import { findObstacle, SAVE_MODES, saveForm } from "../actions/save.js";
import type { FormState } from "../model/form-state.js";
import { requireOneOf, withGaps } from "../refusals.js";
import { platformError } from "../service-request.js";
import { collectionOf } from "./collection.js";

/** Microsoft does not document the code of a save that the form itself blocks. */
const BLOCKED_SAVE = 0x80040216;
const PROCESS_EVENTS = [
  "PreProcessStatusChange",
  "PreStageChange",
  "ProcessStatusChange",
  "StageChange",
  "StageSelected",
];
const PROCESS_METHODS = [
  ...PROCESS_EVENTS.flatMap((event) => [`addOn${event}`, `removeOn${event}`]),
  ...["ActiveProcess", "ActiveStage", "Status"].flatMap((name) => [`get${name}`, `set${name}`]),
  ...["ActivePath", "EnabledProcesses", "InstanceId", "InstanceName", "ProcessInstances", "SelectedStage"].map(
    (name) => `get${name}`,
  ),
  "setActiveProcessInstance",
  "moveNext",
  "movePrevious",
];

export function createData(form: FormState): Xrm.Data {
  const { events } = form;
  let process: object | undefined;
  const save = async (options?: Xrm.SaveOptions): Promise<void> => {
    // Unlike the Save button, this call raises no OnSave on a form without changes.
    if (form.id && !form.dirty) return;
    const outcome = await saveForm(form, options?.saveMode ?? SAVE_MODES.save);
    if (!outcome.saved) await Promise.reject(platformError(outcome.errorCode ?? BLOCKED_SAVE, outcome.message));
  };
  return withGaps(form, "data", {
    entity: createEntity(form),
    // These are the form's parameters, which are not columns.
    attributes: collectionOf(form, []),
    get process() {
      return (process ??= withGaps<object>(form, "data.process", {}, PROCESS_METHODS));
    },
    addOnLoad: events.dataLoad.add,
    removeOnLoad: events.dataLoad.remove,
    getIsDirty: () => form.dirty,
    isValid: () => !findObstacle(form),
    save,
    async refresh(saveFirst = false) {
      form.refreshes++;
      if (saveFirst && form.dirty) await save();
      await refreshForm(form);
    },
  });
}

function createEntity(form: FormState): Xrm.Entity {
  const { events, options } = form;
  const members = {
    attributes: collectionOf(form, [...form.attributes.values()], "attribute"),
    getEntityName: () => options.table,
    getId: () => form.spellId(form.id),
    getEntityReference: () => form.spellLookup({ entityType: options.table, id: form.id, name: form.primaryName }),
    getPrimaryAttributeValue: () =>
      form.table ? (form.primaryName ?? null) : form.notGiven("the primary column without an organisation"),
    getIsDirty: () => form.dirty,
    isValid: () => !findObstacle(form),
    addOnSave: events.save.add,
    removeOnSave: events.save.remove,
    addOnPostSave: events.postSave.add,
    removeOnPostSave: events.postSave.remove,
    save(action?: unknown) {
      const mode = SAVE_MODES[action ? requireOneOf("entity.save", action, ["saveandclose", "saveandnew"]) : "save"];
      saveForm(form, mode).catch(form.report);
    },
  };
  return withGaps(form, "entity", members, ["getDataXml"]);
}
