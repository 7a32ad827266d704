import type { Row } from "../../dataverse/door.js";
import { runBusinessRules } from "../business-rules/run-rules.js";
import { loadSubgrids } from "../grids/load-grid.js";
import type { AttributeState } from "../model/attribute-state.js";
import type { ColumnFacts } from "../model/column-facts.js";
import type { FormState } from "../model/form-state.js";
import { checkValue, fromRowValue, isSameValue, type FormValue } from "../model/values.js";
import { platformError } from "../service-request.js";
import { fire, fireAndWait, fireOnChange } from "./events.js";
import { openingValues } from "./opening-parameters.js";

export const LOAD_STATES = { initial: 1, save: 2, refresh: 3 } as const;
const NO_SUCH_ROW = 0x80040217;

/** Puts the stored row, or a new row's defaults, on the form. No event fires. */
export function fillForm(form: FormState): void {
  const { backend, id, options } = form;
  const isStored = id !== "" && backend !== undefined;
  const row = isStored ? backend.knownRow(options.table, id) : {};
  if (!row) throw new Error(`The organisation has no ${options.table} with the id ${id}.`);
  form.row = row;

  for (const attribute of form.attributes.values()) {
    const { facts } = attribute;
    const value = isStored ? row[facts.name] : initialValue(form, facts);
    attribute.savedValue = attribute.value = fromRowValue(facts, value);
  }
  for (const [name, value] of Object.entries({ ...openingValues(form), ...options.values })) {
    const attribute = form.attribute(name);
    attribute.value = checkValue(attribute.facts, fromRowValue(attribute.facts, value));
    if (id && !backend) form.row[name] = attribute.savedValue = attribute.value;
  }
}

function initialValue({ backend, table }: FormState, { attributeType, defaultValue }: ColumnFacts): unknown {
  if (attributeType === "Owner") return backend?.user;
  const firstState = table?.columns.get("statecode")?.options?.[0];
  if (attributeType === "State") return firstState?.value;
  return attributeType === "Status" ? firstState?.defaultStatus : defaultValue;
}

export async function loadForm(form: FormState): Promise<void> {
  const state = form.loaded ? LOAD_STATES.refresh : LOAD_STATES.initial;
  form.loaded = true;
  await fireLoadEvents(form, state, true);
  if (state !== LOAD_STATES.initial) return;
  for (const { frame, api } of [...form.controls.values()]) if (frame) fire(form, frame.onReady, api);
  fire(form, form.events.loaded, form.formContext.ui, loadArgs(state));
}

const loadArgs = (state: number): object => ({ getDataLoadState: () => state });

export async function fireLoadEvents(form: FormState, state: number, withFormOnLoad: boolean): Promise<void> {
  const { events, formContext } = form;
  runBusinessRules(form);
  if (withFormOnLoad) await fireAndWait(form, events.load, formContext.ui, () => loadArgs(state));
  fire(form, events.dataLoad, formContext.data.entity, loadArgs(state));
  await loadSubgrids(form);
}

export async function refreshForm(form: FormState): Promise<void> {
  if (form.id) await readAgain(form, snapshot(form));
  await fireLoadEvents(form, LOAD_STATES.refresh, form.assume.onLoadAfterEverySave);
}

export function leaveForm(form: FormState): void {
  for (const attribute of form.attributes.values()) attribute.value = attribute.savedValue = null;
  form.update(form, { closed: true });
}

export type Snapshot = ReadonlyMap<AttributeState, FormValue>;

export function snapshot(form: FormState): Snapshot {
  return new Map([...form.attributes.values()].map((attribute) => [attribute, attribute.value]));
}

/** Takes the stored values, keeping what was entered since `before`. A value that differs fires OnChange. */
export async function readAgain(form: FormState, before: Snapshot): Promise<void> {
  const { table } = form.options;
  const row: Row | undefined = form.backend ? await form.backend.readRow(table, form.id) : form.row;
  if (!row) return Promise.reject(platformError(NO_SUCH_ROW, `${table} With Id = ${form.id} Does Not Exist`));
  form.row = row;

  const changed: AttributeState[] = [];
  for (const [attribute, earlier] of before) {
    attribute.savedValue = fromRowValue(attribute.facts, row[attribute.name]);
    if (!isSameValue(attribute.value, earlier)) continue;
    if (!isSameValue(attribute.value, attribute.savedValue)) changed.push(attribute);
    attribute.value = attribute.savedValue;
  }
  form.changed();
  for (const attribute of changed) fireOnChange(form, attribute);
}
