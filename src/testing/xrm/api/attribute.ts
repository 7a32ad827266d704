import type { ChoiceOption } from "../../dataverse/door.js";
import { fireOnChange } from "../actions/events.js";
import type { AttributeState } from "../model/attribute-state.js";
import type { ColumnFacts, ValueType } from "../model/column-facts.js";
import type { FormState } from "../model/form-state.js";
import { copyValue } from "../model/values.js";
import { withGaps } from "../refusals.js";
import { adding, flagOf, oneOf, valueOf } from "./arguments.js";
import { createCollection } from "./collection.js";

const ATTRIBUTE_TYPES: Partial<Record<ValueType, Xrm.Attributes.AttributeType>> = {
  text: "string",
  choice: "optionset",
  choices: "multiselectoptionset",
  partylist: "lookup",
};

const TYPED_MEMBERS = "getText getOption getOptions getSelectedOption getInitialValue getMaxLength getMin getMax".split(" ");

export function known<Fact>(form: FormState, fact: Fact | undefined, what: string, { name }: ColumnFacts): Fact {
  return fact ?? form.notGiven(`the ${what} of ${name}, which neither the metadata nor columns gives`);
}

export const toOptionSetValue = ({ label, value }: ChoiceOption): Xrm.OptionSetValue => ({ text: label, value });

export function createAttribute(form: FormState, state: AttributeState): Xrm.Attributes.Attribute {
  const { facts } = state;
  return withGaps(form, "attribute", {
    controls: createCollection(form, () => form.controlsOf(state).map(({ api }) => api), (control) => control.getName()),
    getName: () => state.name,
    getParent: () => form.formContext.data.entity,
    getAttributeType() {
      if (!facts.type && facts.definition)
        return facts.contentType ?? form.notSimulated(`getAttributeType of ${facts.name}, whose type no form shows`);
      const type = known(form, facts.type, "type", facts);
      return ATTRIBUTE_TYPES[type] ?? type;
    },
    getFormat: () => formatOf(form, facts),
    getValue: () => copyValue(state.value, form.spellId),
    setValue: (value: unknown) => form.update(state, { value: valueOf(form, facts, value) }),
    getIsDirty: () => state.dirty,
    addOnChange: adding(form, state.onChange),
    removeOnChange: state.onChange.remove,
    fireOnChange: () => fireOnChange(form, state),
    getRequiredLevel: () => state.required,
    setRequiredLevel(level: unknown) {
      const required = oneOf(form, "setRequiredLevel", level, ["none", "recommended", "required"]);
      if (required) form.update(state, { required, requiredBy: undefined });
    },
    getSubmitMode: () => state.submitMode,
    setSubmitMode(mode: unknown) {
      form.update(state, { submitMode: oneOf(form, "setSubmitMode", mode, ["dirty", "always", "never"]) ?? state.submitMode });
    },
    getUserPrivilege: () => ({ canRead: true, canCreate: !form.readOnly, canUpdate: !form.readOnly }),
    isValid: () => state.invalid === undefined,
    setIsValid(valid: unknown, message = "The value is not valid.") {
      form.update(state, { invalid: flagOf(form, "setIsValid", valid) ? undefined : message });
    },
    ...membersOfType(form, state),
  });
}

function formatOf(form: FormState, facts: ColumnFacts): string | null {
  if (facts.type === "datetime") return known(form, facts.format, "format", facts) === "DateOnly" ? "date" : "datetime";
  // Only a duration, a language or a time zone has another.
  if (facts.type === "integer") return facts.format?.toLowerCase() ?? "none";
  const hasFormat = facts.type === "text" || facts.type === "memo";
  return hasFormat ? known(form, facts.format, "format", facts).toLowerCase() : null;
}

function membersOfType(form: FormState, state: AttributeState): object {
  const { facts } = state;
  switch (facts.type) {
    case "text":
    case "memo":
      return { getMaxLength: () => known(form, facts.maxLength, "maximum length", facts) };
    case "integer":
    case "decimal":
    case "double":
    case "money": {
      let precision = facts.type === "integer" ? 0 : facts.precision;
      return {
        getMin: () => known(form, facts.min, "minimum", facts),
        getMax: () => known(form, facts.max, "maximum", facts),
        getPrecision: () => known(form, precision, "precision", facts),
        setPrecision: (digits: number) => void (precision = digits),
      };
    }
    case "boolean":
    case "choice":
    case "choices":
      return choiceMembers(form, state);
    case "datetime":
      return {};
    case "lookup":
    case "partylist":
      return { getIsPartyList: () => facts.type === "partylist" };
    default: {
      // Its table's metadata lacks the column, so any of these may be right.
      const unknown = form.table && !facts.definition ? TYPED_MEMBERS : [];
      return Object.fromEntries(unknown.map((name) => [name, () => known(form, facts.type, "type", facts)]));
    }
  }
}

function choiceMembers(form: FormState, state: AttributeState): object {
  const { facts } = state;
  const getOptions = (): Xrm.OptionSetValue[] => known(form, facts.options, "options", facts).map(toOptionSetValue);
  const selected = <Result>(show: (option: Xrm.OptionSetValue) => Result): Result | Result[] | null => {
    if (state.value === null) return null;
    const values = [state.value].flat().map(Number);
    const options = getOptions().filter(({ value }) => values.includes(value));
    return facts.type === "choices" ? options.map(show) : (options.map(show)[0] ?? null);
  };
  return {
    getInitialValue: () => facts.defaultValue ?? null,
    getOptions,
    getOption: (key: unknown) =>
      getOptions().find(({ value, text }) => `${value}` === `${key}` || text === key) ?? null,
    getSelectedOption: () => selected((option) => option),
    getText: () => selected((option) => option.text),
  };
}
