import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { wallClock } from "../../../testing/xrm/door.js";
import type { EditorProps } from "./editor.js";

type Box = HTMLInputElement & HTMLTextAreaElement;

const NUMBER_TYPES: unknown[] = ["integer", "decimal", "double", "money"];
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** Text, numbers and dates. As on the platform, the value changes when the user leaves the field. */
export function TypedEditor({ session, control, attribute, locked, aria }: EditorProps): VNode {
  const { value, facts } = attribute;
  const isNumber = NUMBER_TYPES.includes(facts.type);
  const type = facts.type !== "datetime" ? "text" : control.showTime ? "datetime-local" : "date";
  const textOf = (shown: unknown): string =>
    shown instanceof Date ? wallClock(shown).slice(0, control.showTime ? 16 : 10) : String(shown ?? "");
  const text = session.refusedInput(control)?.typed ?? textOf(value);

  // The box keeps what the user is typing through every redraw, until the value itself changes.
  const box = useRef<Box>(null);
  const isEdited = useRef(false);
  useLayoutEffect(() => {
    if (box.current) box.current.value = text;
    isEdited.current = false;
  }, [textOf(value), type, locked]);

  function read({ value: typed, validity }: Box): unknown {
    if (validity.badInput) throw new Error("Complete the date, or clear it.");
    if (typed.trim() === "") return null;
    if (type !== "text") return new Date(type === "date" ? `${typed}T00:00` : typed);
    if (!isNumber) return typed;
    if (NUMBER.test(typed.trim())) return Number(Number(typed).toFixed(facts.precision ?? 20));
    throw new Error(`"${typed}" is not a number. Write one like 1234.5.`);
  }

  function commit(): void {
    const element = box.current;
    // Half a date raises no input event, and neither does clearing it again.
    const isPending = isEdited.current || element?.validity.badInput || session.refusedInput(control);
    if (!element || locked || !isPending) return;
    isEdited.current = false;
    session.enter(control, () => read(element), element.value);
    // An OnChange handler may put the earlier value back, which no redraw would show.
    if (!session.refusedInput(control)) element.value = textOf(attribute.value);
  }

  const shared = {
    ...aria,
    ref: box,
    class: "box",
    // Unlike `disabled`, this keeps the focus where it is while a script locks the field for a moment.
    readOnly: locked,
    "aria-disabled": locked,
    onInput: () => (isEdited.current = true),
    onBlur: commit,
  };
  if (facts.type === "memo") return <textarea {...shared} rows={3} />;
  return (
    <input
      {...shared}
      type={type as "text"}
      inputMode={isNumber ? "decimal" : undefined}
      autocomplete="off"
      onKeyDown={({ key }) => key === "Enter" && commit()}
    />
  );
}
