import type { VNode } from "preact";
import type { ChoiceOption } from "../../../testing/dataverse/door.js";
import type { EditorProps } from "./editor.js";

/** The control's options, and any that the column holds although a script has removed it. */
function optionsOf({ control, attribute }: EditorProps): ChoiceOption[] {
  const offered = control.options ?? [];
  const held = ([attribute.value ?? []].flat() as number[]).filter(
    (value) => !offered.some((it) => it.value === value),
  );
  const describe = (value: number): ChoiceOption =>
    attribute.facts.options?.find((option) => option.value === value) ?? { value, label: String(value) };
  return [...offered, ...held.map(describe)];
}

export function ChoiceEditor(props: EditorProps): VNode {
  const { session, control, attribute, locked, aria } = props;
  return (
    <select
      {...aria}
      class="box"
      disabled={locked}
      value={String(attribute.value ?? "")}
      onChange={({ currentTarget: { value } }) => session.enter(control, () => (value === "" ? null : Number(value)))}
    >
      <option value="">---</option>
      {optionsOf(props).map(({ value, label }) => (
        <option value={value}>{label}</option>
      ))}
    </select>
  );
}

export function ChoicesEditor(props: EditorProps): VNode {
  const { session, control, attribute, locked, aria } = props;
  const chosen = (attribute.value ?? []) as number[];
  const toggled = (value: number): number[] =>
    chosen.includes(value) ? chosen.filter((other) => other !== value) : [...chosen, value];
  return (
    <fieldset
      id={aria.id}
      class="checks"
      aria-label={control.label}
      aria-describedby={aria["aria-describedby"]}
      disabled={locked}
    >
      {optionsOf(props).map(({ value, label }) => (
        <label>
          <input
            type="checkbox"
            checked={chosen.includes(value)}
            onChange={() => session.enter(control, () => toggled(value))}
          />
          {label}
        </label>
      ))}
    </fieldset>
  );
}

export function BooleanEditor({ session, control, attribute, locked, aria }: EditorProps): VNode {
  const isOn = attribute.value === true;
  return (
    <div class="checks">
      <input
        {...aria}
        type="checkbox"
        role="switch"
        disabled={locked}
        checked={isOn}
        onChange={() => session.enter(control, () => !isOn)}
      />
      {control.options?.find(({ value }) => value === Number(isOn))?.label ?? (isOn ? "Yes" : "No")}
    </div>
  );
}
