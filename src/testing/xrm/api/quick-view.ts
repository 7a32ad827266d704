import type { Lookup, Row, Table } from "../../dataverse/door.js";
import { plainGuid, quickViewIds } from "../../../solution/door.js";
import { AttributeState } from "../model/attribute-state.js";
import { ControlState } from "../model/control-state.js";
import type { FormState } from "../model/form-state.js";
import { layOut } from "../model/layout.js";
import { fromRowValue } from "../model/values.js";
import type { FormOptions } from "../options.js";
import { createAttribute } from "./attribute.js";
import { collectionOf } from "./collection.js";

type ControlMaker = (form: FormState, control: ControlState) => Xrm.Controls.Control;

/** A quick view shows the row that its lookup points at, in a form of that row's table. */
export function quickViewMembers(form: FormState, control: ControlState, createControl: ControlMaker): object {
  const target = (): Lookup | undefined => (control.attribute?.value as Lookup[] | null | undefined)?.[0];
  const missing = `the columns of the quick view ${control.name}. Pass them to createForm in quickViews.`;
  const isGiven = (): boolean => designOf(form, control, target()?.entityType) !== undefined;
  const row = (): Row | undefined => {
    const lookup = target();
    if (!lookup || !isGiven() || !form.backend?.findTable(lookup.entityType)) return undefined;
    return form.backend.knownRow(lookup.entityType, lookup.id);
  };

  const controlsByTable = new Map<Table, ControlState[]>();
  const controls = (): ControlState[] => {
    const design = designOf(form, control, target()?.entityType) ?? form.notGiven(missing);
    const [stored, table] = [row(), form.backend?.findTable(target()?.entityType ?? "")];
    if (!stored || !table) {
      form.noteStandIn(`The quick view ${control.name} has no row to show, and so no controls.`);
      return [];
    }
    const shown = controlsByTable.get(table) ?? createControls(form, table, design, createControl);
    controlsByTable.set(table, shown);
    for (const { attribute } of shown) {
      if (attribute) attribute.savedValue = attribute.value = fromRowValue(attribute.facts, stored[attribute.name]);
    }
    return shown;
  };
  const attributes = collectionOf(form, () => [...new Set(controls().flatMap(({ attribute }) => attribute ?? []))]);
  const shownControls = collectionOf(form, controls);

  return {
    isLoaded() {
      if (target() && !isGiven()) form.noteStandIn(`not simulated: ${missing}`);
      return row() !== undefined;
    },
    getControl: shownControls.get,
    // A loop over a form's controls asks each for its column, which for a quick view is its lookup.
    getAttribute: (wanted?: string) => (wanted === undefined ? (control.attribute?.api ?? null) : attributes.get(wanted)),
    data: { entity: { attributes, getId: () => form.spellId(target()?.id ?? ""), getEntityName: () => target()?.entityType } },
    ui: { controls: shownControls },
    // Every read is of the stored row, so there is nothing to fetch again.
    refresh: () => form.changed(),
  };
}

type Design = Pick<FormOptions, "columns" | "formXml">;

/** The columns that the test lists, or else the quick view form that the FormXml names for that table. */
function designOf({ options }: FormState, { name, definition }: ControlState, table: string | undefined): Design | undefined {
  const { quickViews = {}, forms = [] } = options;
  if (Object.hasOwn(quickViews, name)) return { columns: quickViews[name] };
  const ids = quickViewIds(definition);
  const source = forms.find((form) => ids.includes(plainGuid(form.id)) && form.table === (table ?? form.table));
  return source?.formXml === undefined ? undefined : { formXml: source.formXml };
}

/** What a quick view shows of a row of this table, if its form is known. */
export function quickViewLayout(form: FormState, control: ControlState, table: Table): ReturnType<typeof layOut> | undefined {
  const design = designOf(form, control, table.name);
  return design && layOut({ table: table.name, ...design }, table, []);
}

function createControls(form: FormState, table: Table, design: Design, createControl: ControlMaker): ControlState[] {
  const { definition, columns } = layOut({ table: table.name, ...design }, table, []);
  const attributes = new Map(columns.map((facts) => [facts.name, new AttributeState(facts, form.assume)]));
  const readOnlyForm = { assume: form.assume, readOnly: true, inactive: false, canWrite: () => false };
  const controls = definition.controls.map((item) => new ControlState(readOnlyForm, item, attributes.get(item.column ?? "")));
  for (const control of controls) control.api = createControl(form, control);
  for (const attribute of attributes.values()) {
    const own = controls.filter((control) => control.attribute === attribute);
    attribute.api = Object.assign(createAttribute(form, attribute), { controls: collectionOf(form, own) });
  }
  return controls;
}
