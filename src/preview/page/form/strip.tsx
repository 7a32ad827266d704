import type { VNode } from "preact";
import type { ControlDefinition } from "../../../solution/door.js";
import type { ControlState } from "../../../testing/xrm/door.js";
import type { Session } from "../session.js";
import { Control, isDrawn } from "./control.js";

interface StripProps {
  session: Session;
  place: ControlDefinition["place"];
  label: string;
  /** By default, all of that place. */
  controls?: ControlState[];
}

/** A row of controls outside the tabs. */
export function Strip({ session, place, label, controls }: StripProps): VNode | null {
  const ofPlace =
    controls ?? [...session.form.controls.values()].filter(({ definition }) => definition.place === place);
  const drawn = ofPlace.filter(isDrawn);
  if (drawn.length === 0) return null;
  return (
    <div class={`strip ${place}`} role="group" aria-label={label}>
      {drawn.map((control) => (
        <Control key={control.name} session={session} control={control} />
      ))}
    </div>
  );
}
