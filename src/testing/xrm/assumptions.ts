/** Behaviour of forms that Microsoft does not document, or that depends on an app's settings. */
export interface FormAssumptions {
  /** Whether every event gets the same `formContext` object. */
  stableFormContext: boolean;
  /** Whether asking twice for an attribute, control, tab, section, `data`, `ui` or the entity gives the same object. */
  stableObjects: boolean;
  /** Whether adding one function to an event twice makes it run once. */
  mergeDuplicateHandlers: boolean;
  /** Whether OnLoad also fires after every later save and refresh, and not only after a new row's first save. */
  onLoadAfterEverySave: boolean;
  /** Whether the app waits for the promises of OnLoad and OnSave handlers. */
  asyncHandlers: boolean;
  /** Whether the form gives ids in braces and upper case. */
  bracedIds: boolean;
  /** Whether a changed value is saved when all its controls are disabled. */
  submitDisabledValues: boolean;
  /** Whether `addCustomFilter` takes a `<link-entity>` inside its filter. */
  linkEntityInCustomFilter: boolean;
  /** Whether a cancelled `lookupObjects` or `pickFile` rejects, rather than giving an empty array. */
  cancelRejects: boolean;
  /** Whether a sloppy argument, such as `setVisible(null)`, is taken with a warning rather than refused. */
  looseArguments: boolean;
  /** Whether a composite's parts are listed in collections and can be required by metadata, or are only found. */
  listedCompositeParts: boolean;
  /** Whether a process flow's controls exist only while their stage is active or selected. */
  flowControlsByStage: boolean;
  /** Whether the offline store takes `_name_value` in OData, and compares a lookup with null. */
  offlineLookupsAsOnline: boolean;
}

export const DEFAULT_FORM_ASSUMPTIONS: FormAssumptions = {
  stableFormContext: true,
  stableObjects: true,
  mergeDuplicateHandlers: true,
  onLoadAfterEverySave: false,
  asyncHandlers: true,
  bracedIds: true,
  submitDisabledValues: true,
  linkEntityInCustomFilter: false,
  cancelRejects: false,
  looseArguments: false,
  listedCompositeParts: false,
  flowControlsByStage: false,
  offlineLookupsAsOnline: false,
};
