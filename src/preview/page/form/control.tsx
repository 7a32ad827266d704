import type { VNode } from "preact";
import { useLayoutEffect } from "preact/hooks";
import {
  applyNotification,
  type AttributeState,
  type ControlState,
  type ValueType,
} from "../../../testing/xrm/door.js";
import type { Session } from "../session.js";
import { BooleanEditor, ChoiceEditor, ChoicesEditor } from "./choice-editors.js";
import type { EditorProps } from "./editor.js";
import { Frame } from "./frame.js";
import { Icon } from "../shell/icon.js";
import { LookupEditor } from "./lookup-editor.js";
import { QuickView } from "./quick-view.js";
import { Subgrid } from "./subgrid.js";
import { TypedEditor } from "./typed-editor.js";

const EDITORS: Record<ValueType, (props: EditorProps) => VNode> = {
  text: TypedEditor,
  memo: TypedEditor,
  integer: TypedEditor,
  decimal: TypedEditor,
  double: TypedEditor,
  money: TypedEditor,
  datetime: TypedEditor,
  boolean: BooleanEditor,
  choice: ChoiceEditor,
  choices: ChoicesEditor,
  lookup: LookupEditor,
  partylist: LookupEditor,
};

interface ControlProps {
  session: Session;
  control: ControlState;
}

/** A composite is drawn as its parts, which follow it among the controls. */
export function isDrawn({ drawn, parts }: ControlState): boolean {
  return drawn && parts.length === 0;
}

export function Control({ session, control }: ControlProps): VNode {
  const { attribute, grid, frame, definition, label, name } = control;
  if (grid) return <Subgrid session={session} control={control} grid={grid} />;
  if (control.isField && attribute?.facts.type) {
    return <Field session={session} control={control} attribute={attribute} type={attribute.facts.type} />;
  }
  if (frame) return <Frame session={session} control={control} src={frame.src} />;
  if (definition.kind === "quickview") return <QuickView session={session} control={control} />;
  const kind = definition.kind === "timeline" ? "Timeline" : (definition.component ?? "Control");
  return (
    <div class="stand-in" data-control={name}>
      {label || name} <small>{kind}, not simulated</small>
    </div>
  );
}

function Field({
  session,
  control,
  attribute,
  type,
}: ControlProps & { attribute: AttributeState; type: ValueType }): VNode {
  const { form } = session;
  const id = `control-${control.name}`;
  const locked = control.disabled || attribute.submitMode === "never";
  const notification = control.shownNotification ?? control.whole?.shownNotification;
  const errors = [
    session.refusedInput(control)?.message,
    attribute.invalid,
    session.isMissing(control) ? "This field must be filled in." : undefined,
  ].filter((message) => message !== undefined);

  useLayoutEffect(() => {
    if (form.focus !== control) return;
    form.focus = undefined;
    document.getElementById(id)?.focus();
  });

  const Editor = EDITORS[type];
  const aria = {
    id,
    "aria-describedby": `messages-${control.name}`,
    "aria-required": attribute.required === "required",
    "aria-invalid": errors.length > 0 || notification?.level === "ERROR",
  };
  return (
    <div class="field" data-control={control.name}>
      <div class={`label ${attribute.required}`}>
        <label for={id} title={control.name}>
          {control.label}
        </label>
        {locked && <Icon name="lock" />}
      </div>
      <div class="editor">
        <Editor session={session} control={control} attribute={attribute} locked={locked} aria={aria} />
        <div id={aria["aria-describedby"]} class="messages">
          {errors.map((message) => (
            <p role="alert">{message}</p>
          ))}
          {notification && (
            <p role={notification.level === "ERROR" ? "alert" : "status"}>
              {notification.message}
              {notification.actions?.map((action) => (
                <button class="plain" onClick={() => applyNotification(form, { ...notification, actions: [action] })}>
                  {action.message ?? "Apply"}
                </button>
              ))}
            </p>
          )}
        </div>
      </div>
    </div>
  );
}
