import { readRules, requireRules } from "../../../runtime/door.js";
import type { DesignedForm } from "./designed-form.js";

/** Throws the first mistake in the options of `applyRulesOnLoad`. */
export function verifyRules(given: unknown, form: DesignedForm): void {
  const options = requireRules(given);
  // A process flow's controls are in no FormXml.
  const steps = Object.keys(options.controls ?? {}).filter((name) => name.startsWith("header_process_"));
  const { names, typeOf } = form.outline;
  const outline = { typeOf, names: { ...names, control: [...names.control, ...steps] } };

  for (const { name, aspect, compute } of readRules(form.isWhole ? options : { ...options, optional: true }, outline)) {
    // A parameter holds no function, so these three give a constant.
    if (/^(options|value|default)$/.test(aspect)) verifyOptions(name, compute({ isNew: true } as never), form);
  }
}

function verifyOptions(column: string, values: unknown, form: DesignedForm): void {
  const attribute = form.attributeOf(column);
  const known = (attribute?.OptionSet ?? attribute?.GlobalOptionSet)?.Options?.map(({ Value }) => Value) ?? [];
  const wrong = [values ?? []].flat().find((value) => !known.includes(value as number));
  if (known.length > 0 && wrong !== undefined) {
    throw new Error(`${column} has no option ${JSON.stringify(wrong)}. It has ${known.join(", ")}`);
  }
}
