import { ownControlsOf } from "../columns.js";
import { wishDisabled } from "../disabled-state.js";
import { partsOf, type Part } from "./form-outline.js";
import { queueReaders, stateInput, type Cause, type PartState, type Rule, type RuledForm } from "./ruled-form.js";
import type { WatchedColumn } from "./ruled-form.js";

// With a wish of `undefined`, a rule gives back what it has set.

type Control = Xrm.Controls.StandardControl;
type Level = Xrm.Attributes.RequirementLevel;

interface Property<Value> {
  get(): Value;
  set(value: Value): void;
  /** What several wishes come to. */
  combine(wishes: Value[]): Value;
}

const LEVELS: Level[] = ["required", "recommended", "none"];

export function setVisibility(form: RuledForm, rule: Rule, isVisible: boolean | undefined, cause: Cause): void {
  const parts = partsNamedBy(form, rule) as (Part & Xrm.Controls.UiStandardElement)[];
  parts.forEach((part, index) => {
    // Two tabs can each have a section of one name.
    const key = /tab|section/.test(rule.kind) ? `${rule.kind} ${index}` : "control";
    wish(form, `${key} ${part.getName()}`, rule, isVisible, {
      get: () => part.getVisible(),
      set: (value) => part.setVisible(value),
      combine: (wishes) => wishes.every(Boolean),
    });
  });

  const controls = parts.flatMap(controlsWithin);
  const covered = controls.map((control) => control.getName());
  const names = rule.kind === "column" ? [rule.name] : controls.map((control) => control.getAttribute?.()?.getName());
  for (const column of names.flatMap((name) => form.columns.get(name) ?? [])) {
    setOrDelete(column.hiders, rule, isVisible === false ? covered : undefined);
    updateHidden(form, column, cause);
  }
}

/** A column is hidden when rules have left the user none of its controls. */
function updateHidden(form: RuledForm, column: WatchedColumn, cause: Cause): void {
  const covered = [...column.hiders.values()].flat();
  const isOutOfSight = (control: Control): boolean => covered.includes(control.getName()) || !control.getVisible();
  const isHidden = column.hiders.size > 0 && ownControlsOf(column.attribute).every(isOutOfSight);
  if (isHidden === Boolean(column.isHidden)) return;
  column.isHidden = isHidden;
  setRequirement(form, column, column, isHidden ? "none" : undefined);
  queueReaders(form, stateInput(column.name), cause);
}

export function setRequirement(form: RuledForm, column: WatchedColumn, reason: object, level: Level | undefined): void {
  wish(form, `required ${column.name}`, reason, level, {
    get: () => column.attribute.getRequiredLevel(),
    set: (value) => column.attribute.setRequiredLevel(value),
    combine: (wishes) => (column.isHidden ? "none" : LEVELS.find((strictest) => wishes.includes(strictest))!),
  });
}

export function setDisability(form: RuledForm, rule: Rule, isDisabled: boolean | undefined): void {
  for (const control of partsNamedBy(form, rule) as Control[]) {
    if (typeof control.setDisabled === "function") wishDisabled(form.formContext, control, rule, isDisabled);
    else if (rule.kind === "control" && isDisabled) throw new Error("The platform cannot disable this control");
  }
}

export function setOptions(form: RuledForm, rule: Rule, values: number[] | undefined, cause: Cause): void {
  const { attribute, offers, name } = form.columns.get(rule.name)!;
  const all = (attribute as Xrm.Attributes.OptionSetAttribute).getOptions();
  const options = values?.map((value) => {
    const option = all.find((candidate) => candidate.value === value);
    if (!option)
      throw new Error(`${name} has no option ${value}. It has ${all.map((known) => known.value).join(", ")}`);
    return option;
  });

  for (const control of ownControlsOf(attribute) as Xrm.Controls.OptionSetControl[]) {
    // A switch or a code component has no list to limit.
    if (typeof control.addOption !== "function") continue;
    wish(form, `options ${control.getName()}`, rule, options, {
      get: () => control.getOptions(),
      set(list) {
        control.clearOptions();
        for (const option of list) control.addOption(option);
      },
      combine: (lists) =>
        lists[0]!.filter(({ value }) => lists.every((list) => list.some((other) => other.value === value))),
    });
  }
  setOrDelete(offers, rule, values);
  queueReaders(form, stateInput(name), cause);
}

/** Shows an error on the column's controls, or a notice on the form. */
export function setText(form: RuledForm, rule: Rule, text: string | undefined): void {
  if (text === rule.text) return;
  rule.text = text;
  showText(form, rule);
}

export function showText(form: RuledForm, rule: Rule): void {
  const { text } = rule;
  const { ui } = form.formContext;
  if (rule.kind === "column") {
    for (const control of partsNamedBy(form, rule) as Control[]) {
      if (text) control.setNotification(text, rule.id);
      else control.clearNotification(rule.id);
    }
  } else if (text) ui.setFormNotification(text, rule.name as Xrm.FormNotificationLevel, rule.id);
  else ui.clearFormNotification(rule.id);
}

/** Brings a property in line with all that is wished of it, and does not set what is already so. */
function wish<Value>(
  { states }: RuledForm,
  key: string,
  reason: object,
  value: Value | undefined,
  property: Property<Value>,
): void {
  const state = (states.get(key) ?? { wishes: new Map() }) as PartState<Value>;
  states.set(key, state);
  const current = property.get();
  const shown = JSON.stringify(current);
  // The designer or another script has set it since, so that is what is given back.
  if (shown !== state.outcome) state.base = current;
  setOrDelete(state.wishes, reason, value);
  const outcome = state.wishes.size ? property.combine([...state.wishes.values()]) : state.base!;
  state.outcome = JSON.stringify(outcome);
  if (state.outcome !== shown) property.set(outcome);
}

function setOrDelete<Key, Value>(map: Map<Key, Value>, key: Key, value: Value | undefined): void {
  if (value === undefined) map.delete(key);
  else map.set(key, value);
}

/** A column's controls are asked for each time, since those of a process flow come and go. */
function partsNamedBy({ formContext, columns }: RuledForm, { kind, name }: Rule): Part[] {
  if (kind === "column") return ownControlsOf(columns.get(name)!.attribute);
  if (kind === "form") return formContext.ui.controls.get();
  return partsOf(formContext, kind, name);
}

function controlsWithin(part: Part): Control[] {
  const { sections, controls } = part as Partial<Xrm.Controls.Tab & Xrm.Controls.Section>;
  return sections?.get().flatMap(controlsWithin) ?? ((controls?.get() ?? [part]) as Control[]);
}
