import { sharedByCopies } from "../odata/shared-by-copies.js";

type State = Map<string, unknown>;

interface KnownForms {
  readonly byEntity: WeakMap<object, State>;
  /** The forms that were opened last, each with one of its attributes. */
  readonly recent: [witness: Xrm.Attributes.Attribute, state: State][];
}

/** No event tells that a form has closed, so only this many are kept alive by being remembered. */
const MOST_FORMS = 20;

/** What the library, and every other copy of it, remembers under `key` for one open form. */
export function formState<Value>(formContext: Xrm.FormContext, key: string, create: () => Value): Value {
  const state = stateOf(formContext.data.entity);
  if (!state.has(key)) state.set(key, create());
  return state.get(key) as Value;
}

function stateOf(entity: Xrm.Entity): State {
  const { byEntity, recent } = sharedByCopies<KnownForms>("forms.1", () => ({ byEntity: new WeakMap(), recent: [] }));
  let state = byEntity.get(entity) ?? recent.find(([witness]) => belongsTo(entity, witness))?.[1];
  if (!state) {
    state = new Map();
    const witness = entity.attributes?.get(0);
    // The rows of an editable grid have no submit mode, and must not push the forms out.
    if (witness?.getSubmitMode) recent.unshift([witness, state]);
    recent.splice(MOST_FORMS);
  }
  byEntity.set(entity, state);
  return state;
}

/**
 * The platform does not promise the same object twice, and an id tells neither two new rows apart nor two openings of
 * one row. So this changes a setting that no user sees, looks whether the witness shows it, and puts it back.
 */
function belongsTo(entity: Xrm.Entity, witness: Xrm.Attributes.Attribute): boolean {
  try {
    const own = entity.attributes.get(witness.getName()) as Xrm.Attributes.Attribute;
    const mode = own.getSubmitMode();
    if (witness.getSubmitMode() !== mode || witness.getParent().getId() !== entity.getId()) return false;
    own.setSubmitMode(mode === "always" ? "dirty" : "always");
    const isSame = witness.getSubmitMode() !== mode;
    own.setSubmitMode(mode);
    return isSame;
  } catch {
    // The column is not on this form, the witness's form has closed, or this is a grid's row.
    return false;
  }
}
