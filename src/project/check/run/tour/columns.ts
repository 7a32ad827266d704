import {
  type AttributeState,
  type ControlState,
  fireOnChange,
  type FormValue,
  isMissing,
  isSameValue,
} from "../../../../testing/xrm/door.js";
import type { Visit } from "../visit.js";

const UNREACHABLE = "The column was hidden or locked, so a user may never get here.";

/** The steps that change columns. */
export class ColumnSteps {
  readonly #tried = new Set<AttributeState>();

  constructor(private readonly visit: Visit) {}

  /** Gives a stored row the values that it lacks, and a new one those that the platform gives it. */
  prefill(): void {
    const { form, input } = this.visit;
    for (const attribute of form.attributes.values()) {
      if (attribute.value !== null) continue;
      if (form.id) attribute.value = attribute.savedValue = input.valueFor(attribute, undefined, 0);
      else if (attribute.name === "transactioncurrencyid") attribute.value = input.valueFor(attribute);
      else if (attribute.name === "from" && form.backend) attribute.value = [form.backend.user];
    }
  }

  /** After each value, it tries the columns which that has shown or unlocked. */
  async changeAndEmpty(candidates = this.#watched()): Promise<void> {
    for (const attribute of candidates) {
      const control = this.#editable(attribute);
      if (!control || this.#tried.has(attribute)) continue;
      this.#tried.add(attribute);
      for (const value of this.#valuesFor(attribute, control)) {
        const unreached = this.#watched().filter((other) => !this.#editable(other));
        await this.#enter(attribute, value);
        await this.changeAndEmpty(unreached);
      }
      if (canBeEmptied(attribute)) await this.#enter(attribute, null);
    }
  }

  async fillWatched(): Promise<void> {
    for (const attribute of this.#watched()) await this.fill(attribute);
  }

  /** A value may make another column required. */
  async fillRequired(): Promise<void> {
    const { form } = this.visit;
    const tried = new Set<AttributeState>();
    const next = (): AttributeState | undefined =>
      [...form.attributes.values()].find((attribute) => !tried.has(attribute) && isMissing(form, attribute));
    for (let attribute = next(); attribute; attribute = next()) {
      tried.add(attribute);
      await this.fill(attribute);
      // One in a hidden section is asked for too.
      attribute.value ??= this.visit.input.valueFor(attribute);
    }
  }

  /** Other data or another role may reach these, and so may the service when it changes a value. */
  async changeUnreachable(): Promise<void> {
    const { form, input } = this.visit;
    for (const attribute of this.#watched().filter((watched) => !this.#tried.has(watched))) {
      const value = input.valueFor(attribute);
      if (value === null) continue;
      const doubt = this.#editable(attribute) ? undefined : UNREACHABLE;
      await this.visit.step(`changing ${attribute.name}`, () => change(form, attribute, value), doubt);
    }
  }

  #watched(): AttributeState[] {
    return [...this.visit.form.attributes.values()].filter(({ onChange }) => onChange.size > 0);
  }

  #editable(attribute: AttributeState): ControlState | undefined {
    return this.visit.form.fieldsOf(attribute).find(({ shown, disabled }) => shown && !disabled);
  }

  #valuesFor(attribute: AttributeState, control: ControlState): FormValue[] {
    const values = this.visit.input.valuesFor(attribute, control);
    const isUnknown = values.length === 0 && !attribute.facts.options?.length;
    const problem = `No value could be made up for ${attribute.name}, so its OnChange was not checked with one.`;
    if (isUnknown) this.visit.report({ kind: "missing-data", problem });
    return values;
  }

  async fill(attribute: AttributeState): Promise<void> {
    const control = this.#editable(attribute);
    if (control && attribute.value === null)
      await this.#enter(attribute, this.visit.input.valueFor(attribute, control));
  }

  /** A required step of a process flow that is a yes/no must be Yes. */
  async tick(attribute: AttributeState): Promise<void> {
    if (attribute.facts.type === "boolean") await this.#enter(attribute, true);
  }

  async #enter(attribute: AttributeState, value: FormValue): Promise<void> {
    const { form, values } = this.visit;
    const control = this.#editable(attribute);
    const isOffered = typeof value !== "number" || (control?.options?.some((option) => option.value === value) ?? true);
    if (!control || !isOffered || isSameValue(value, attribute.value)) return;
    if (value === null) values.noteEmptied(attribute);
    const option = control.options?.find((item) => item.value === value)?.label;
    const name =
      value === null ? `emptying ${attribute.name}` : `changing ${attribute.name}${option ? ` to "${option}"` : ""}`;
    await this.visit.step(name, () => change(form, attribute, value));
  }
}

function change(form: Visit["form"], attribute: AttributeState, value: FormValue): void {
  form.update(attribute, { value });
  fireOnChange(form, attribute);
}

/** A yes/no column and a status offer no empty option. */
function canBeEmptied({ facts }: AttributeState): boolean {
  return facts.type !== "boolean" && facts.attributeType !== "Status" && facts.attributeType !== "State";
}
