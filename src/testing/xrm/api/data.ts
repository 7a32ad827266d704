import { isDate, type Lookup } from "../../dataverse/door.js";
import { escapeXml } from "../../../solution/door.js";
import { refreshForm } from "../actions/load.js";
import { findObstacle, isSubmitted, SAVE_MODES, saveForm, SAVING_IN_PROGRESS } from "../actions/save.js";
import { createProcessManager } from "../flows/process-manager.js";
import type { AttributeState } from "../model/attribute-state.js";
import type { FormState } from "../model/form-state.js";
import { wallClock } from "../model/values.js";
import { withGaps } from "../refusals.js";
import { platformError } from "../service-request.js";
import { adding, oneOf } from "./arguments.js";
import { collectionOf } from "./collection.js";

/** Microsoft does not document the code of a save that the form itself blocks. */
const BLOCKED_SAVE = 0x80040216;

export function createData(form: FormState): Xrm.Data {
  const { events } = form;
  let process: object | undefined;
  const save = async (options?: Xrm.SaveOptions): Promise<void> => {
    if (form.saves.size > 0) return Promise.reject(platformError(SAVING_IN_PROGRESS, "Saving in Progress"));
    // Unlike the Save button, this call raises no OnSave on a form without changes.
    if (form.id && !form.dirty) return;
    const outcome = await saveForm(form, options?.saveMode ?? SAVE_MODES.save);
    if (!outcome.saved) await Promise.reject(platformError(outcome.errorCode ?? BLOCKED_SAVE, outcome.message));
  };
  const members = {
    entity: createEntity(form),
    attributes: collectionOf(form, createParameters(form)),
    get process() {
      return (process ??= createProcessManager(form));
    },
    addOnLoad: adding(form, events.dataLoad),
    removeOnLoad: events.dataLoad.remove,
    getIsDirty: () => form.dirty,
    isValid: () => !findObstacle(form),
    save,
    async refresh(saveFirst = false) {
      form.refreshes++;
      if (saveFirst && form.dirty) await save();
      await refreshForm(form);
    },
  };
  return withGaps(form, "data", members, ["setFormDirty"]);
}

/** The form's custom parameters, which are not columns. */
function createParameters({ definition, options: { parameters = {} } }: FormState): { api: { getName(): string } }[] {
  return (definition.parameters ?? []).map((name) => {
    let value: unknown = Object.hasOwn(parameters, name) ? parameters[name] : null;
    const api = { getName: () => name, getValue: () => value, setValue: (next: unknown) => void (value = next) };
    return { api };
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
    addOnSave: adding(form, events.save),
    removeOnSave: events.save.remove,
    addOnPostSave: adding(form, events.postSave),
    removeOnPostSave: events.postSave.remove,
    save(action?: unknown) {
      const name = action ? oneOf(form, "entity.save", action, ["saveandclose", "saveandnew"]) : undefined;
      if (form.saves.size > 0) form.warn("entity.save() was refused: Saving in Progress.");
      else saveForm(form, SAVE_MODES[name ?? "save"]).catch(form.report);
    },
    getDataXml() {
      const changes = [...form.attributes.values()].filter((attribute) => isSubmitted(form, attribute));
      return `<${options.table}>${changes.map((attribute) => toDataXml(form, attribute)).join("")}</${options.table}>`;
    },
  };
  return withGaps(form, "entity", members);
}

function toDataXml(form: FormState, { name, value, facts }: AttributeState): string {
  if (facts.type === "partylist") form.notSimulated("getDataXml with a changed party list");
  const [row] = facts.type === "lookup" ? ((value ?? []) as Lookup[]) : [];
  const code = row && (form.backend?.typeCode(row.entityType) ?? row.entityType);
  if (row) return `<${name} type="${code}" name="${escapeXml(row.name ?? "")}">${form.spellId(row.id)}</${name}>`;
  const text = isDate(value) ? wallClock(value) : String(typeof value === "boolean" ? Number(value) : (value ?? ""));
  return `<${name}>${escapeXml(text)}</${name}>`;
}
