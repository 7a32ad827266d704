import type { FormAssumptions } from "../assumptions.js";
import type { ColumnFacts } from "./column-facts.js";
import { HandlerList } from "./handler-list.js";
import { isSameValue, type FormValue } from "./values.js";

export class AttributeState {
  /** What scripts see of it. */
  api!: Xrm.Attributes.Attribute;
  readonly name: string;
  readonly onChange: HandlerList;
  value: FormValue = null;
  savedValue: FormValue = null;
  required: Xrm.Attributes.RequirementLevel;
  /** The business rule that last set the required level, unless a script has since. */
  requiredBy: string | undefined;
  submitMode: Xrm.SubmitMode = "dirty";
  /** The message of `setIsValid(false)`. */
  invalid: string | undefined;

  constructor(
    readonly facts: ColumnFacts,
    assume: FormAssumptions,
    /** Set for a composite's part that collections do not list. */
    readonly isUnlisted = false,
  ) {
    this.name = facts.name;
    this.required = isUnlisted ? "none" : facts.required;
    this.onChange = new HandlerList(`OnChange of ${facts.name}`, assume);
  }

  get dirty(): boolean {
    return !isSameValue(this.value, this.savedValue);
  }
}
