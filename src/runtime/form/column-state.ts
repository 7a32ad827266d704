/** What the library remembers of one column on one open form. */
export interface ColumnState {
  /** The filters that are waiting for an answer. The controls stay locked while there is one. */
  readonly pending: Set<object>;
  /** By name, the controls to enable when the lock ends. */
  readonly locked: Map<string, Xrm.Controls.StandardControl>;
  /** The lookup's latest filters, by the table that each applies to. */
  readonly filters: Map<string, { dispose(): void }>;
  /** Removes what guards the save during the lock. */
  unguard?: () => void;
}

/**
 * Each event can bring another form context, so state is kept by attribute. It is global because every web resource
 * has its own copy of the library, and two of them can filter the same lookup. The number is that of its shape.
 */
export function stateOf(attribute: Xrm.Attributes.Attribute): ColumnState {
  const shared = globalThis as unknown as Record<symbol, WeakMap<object, ColumnState> | undefined>;
  const states = (shared[Symbol.for("formwright.1")] ??= new WeakMap());
  const state = states.get(attribute) ?? { pending: new Set(), locked: new Map(), filters: new Map() };
  states.set(attribute, state);
  return state;
}
