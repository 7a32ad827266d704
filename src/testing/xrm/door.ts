// The mock form, for the tools that open or draw one.
export { type Button, buttonsAt, failingRules, runButton } from "./actions/commands.js";
export { enterValue } from "./actions/enter-value.js";
export { callUnawaited, fire, selectTab } from "./actions/events.js";
export { loadGrid } from "./actions/grid-rows.js";
export { loadForm, refreshForm } from "./actions/load.js";
export { defaultView, listQuery, listRows } from "./actions/row-list.js";
export { isMissing, SAVE_MODES, saveForm } from "./actions/save.js";
export { checkedFilter, nameFilter, preSearch, searchLookup } from "./actions/search.js";
export { createGrid } from "./api/grid.js";
export type { FormAssumptions } from "./assumptions.js";
export type { FormBackend } from "./backend.js";
export { createForm, driveForm, stateOf } from "./create-form.js";
export type { DialogHost } from "./dialog-answers.js";
export type {
  CommandBar,
  CommandOptions,
  CustomFilter,
  DialogAnswers,
  FormNotification,
  LookupSearch,
  MockForm,
  MockGrid,
  PickedFile,
  SaveResult,
  ShownDialog,
} from "./mock-form.js";
export { AttributeState } from "./model/attribute-state.js";
export { type ColumnFacts, gatherFacts, type ValueType } from "./model/column-facts.js";
export { ControlState } from "./model/control-state.js";
export type { FormNote, FormPart } from "./model/form-record.js";
export { type FormHost, FormState } from "./model/form-state.js";
export { GridState } from "./model/grid-state.js";
export { HandlerList } from "./model/handler-list.js";
export { SectionState, TabState } from "./model/tab-state.js";
export { bareId, type FormValue, fromRowValue, isSameValue, wallClock } from "./model/values.js";
export { openForm } from "./open-form.js";
export type { FormColumn, FormOptions } from "./options.js";
export { messageOf, refuseName } from "./refusals.js";
export type {
  BusinessRuleSource,
  FlowSource,
  FlowStageSource,
  FormSettings,
  FormSource,
  ViewSource,
} from "./solution-parts.js";
export { lostConnection, sendByFetch, type Wire } from "./xhr/wire.js";
export { defineXmlHttpRequest, type Realm } from "./xhr/xml-http-request.js";
