import type { AttributeState, ControlState } from "../../../testing/xrm/door.js";
import type { Session } from "../session.js";

/** What a field gives the element that edits its value. */
export interface EditorProps {
  session: Session;
  control: ControlState;
  attribute: AttributeState;
  locked: boolean;
  /** They tie the element to its label and its messages. */
  aria: { id: string; "aria-describedby": string; "aria-required": boolean; "aria-invalid": boolean };
}
