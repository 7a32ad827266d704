import { disabledWatcherOf } from "../disabled-state.js";
import { quietly } from "../quietly.js";
import { guardSaves } from "../save-gate.js";
import { listenToSetValue } from "../set-value-listener.js";
import { identity } from "../values.js";
import { holdSaves } from "../waiting-save.js";
import { applyStatesAgain } from "./apply-result.js";
import { noteAllChanges, noteChange, noteLoad } from "./changes.js";
import { partsOf } from "./form-outline.js";
import { isMidChange, labelOfRule, settled, update } from "./run-rules.js";
import { causeNow, LOAD, queueRule, type Rule, type RuledForm } from "./ruled-form.js";

/** Has the form's events reach its rules. Returns a function that ends this. */
export function watchForm(form: RuledForm): () => void {
  const { formContext } = form;
  const onLoad = (): void => update(form, () => noteLoad(form));
  formContext.data.addOnLoad(onLoad);
  disabledWatcherOf(formContext).isMidChange = () => isMidChange(form);
  const endings = [
    () => formContext.data.removeOnLoad(onLoad),
    listenToSetValue(formContext, (column) => update(form, () => noteChange(form, column, true))),
    watchStages(form),
    holdSavesForRules(form),
    // The platform knows of no error on a column without a control, nor of one that is found during OnSave.
    guardSaves(formContext, () => {
      const refusing = validations(form).find(({ text }) => text);
      return refusing && `${labelOfRule(form, refusing)}: ${refusing.text}`;
    }),
    ...partsOf(formContext, "column").map((attribute) => watchColumn(form, attribute as Xrm.Attributes.Attribute)),
  ];
  return () => endings.forEach((end) => end());
}

function watchColumn(form: RuledForm, attribute: Xrm.Attributes.Attribute): () => void {
  const name = attribute.getName();
  const seen = identity(attribute.getValue());
  form.columns.set(name, { name, attribute, seen, enteredAt: 0, hiders: new Map(), offers: new Map() });
  const onChange = (): void => update(form, () => noteChange(form, name));
  attribute.addOnChange(onChange);
  return () => attribute.removeOnChange(onChange);
}

/** Controls come and go with the stages of a process flow. */
function watchStages(form: RuledForm): () => void {
  const onStage = (): void => update(form, () => applyStatesAgain(form));
  // A quick create form has no `process`.
  const listen = (verb: "add" | "remove"): void =>
    void quietly(() => {
      form.formContext.data.process[`${verb}OnStageChange`](onStage);
      form.formContext.data.process[`${verb}OnStageSelected`](onStage);
    });
  listen("add");
  return () => listen("remove");
}

/** A save waits for the rules that are running. One that has failed is tried again if the stored row depends on it. */
function holdSavesForRules(form: RuledForm): () => void {
  const failed = (): Rule[] =>
    [...form.rules].filter((rule) => rule.failure && !form.pending.has(rule) && isOwed(form, rule));
  const awaited = (): Rule | undefined => [...form.pending.keys(), ...failed()][0];
  return holdSaves(form.formContext, {
    get label() {
      return labelOfRule(form, awaited()!);
    },
    isPending() {
      update(form, () => noteAllChanges(form));
      return Boolean(awaited());
    },
    async settled() {
      update(form, () => failed().forEach((rule) => queueRule(form, rule, causeNow(form, LOAD))));
      await settled(form);
      const unanswered = failed();
      for (const rule of unanswered) rule.excused = rule.cause;
      if (unanswered[0]) throw new Error(unanswered[0].failure);
    },
  });
}

/** A validation is never skipped. Other rules stop one save for each change, so that a broken one traps no work. */
function isOwed({ columns }: RuledForm, { aspect, name, cause, excused }: Rule): boolean {
  if (aspect === "error") return true;
  if (!cause || cause.kind === LOAD || cause === excused) return false;
  if (aspect === "value" || aspect === "default") return columns.get(name)!.enteredAt <= cause.time;
  return aspect === "options" || aspect === "required";
}

function validations({ rules }: RuledForm): Rule[] {
  return [...rules].filter(({ aspect }) => aspect === "error");
}
