// The mock form, for the tools that open or draw one.
export { lostConnection } from "../dataverse/door.js";
export { applyNotification, clickTag } from "./actions/clicks.js";
export type { CommandPlace } from "./actions/command-parameters.js";
export { type Button, buttonsAt, failingRules, passesRule, readRibbons, runButton } from "./actions/commands.js";
export { BUILT_IN_RULES, passesDeclaredRule } from "./actions/declared-rules.js";
export { enterValue } from "./actions/enter-value.js";
export { fire, fireOnChange, selectTab } from "./actions/events.js";
export { loadForm, refreshForm } from "./actions/load.js";
export { defaultView, fetchRows, listQuery, listRows } from "./actions/row-list.js";
export { isMissing, SAVE_MODES, saveForm } from "./actions/save.js";
export { checkedFilter, nameFilter, preSearch, searchLookup, searchLookupRows } from "./actions/search.js";
export { TIME_LIMIT } from "./actions/time-limit.js";
export type { FormAssumptions } from "./assumptions.js";
export type { FormBackend } from "./backend.js";
export { createForm, driveForm, stateOf } from "./create-form.js";
export type { DialogHost } from "./dialog-answers.js";
export { activePath } from "./flows/active-path.js";
export { changeFlowStatus, moveStage, selectStage } from "./flows/moves.js";
export { selectRows } from "./grids/edit-rows.js";
export { createGrid } from "./grids/grid-context.js";
export { loadGrid, viewSourceOf } from "./grids/load-grid.js";
export type {
  CommandBar,
  CommandOptions,
  CustomFilter,
  DialogAnswers,
  FormNotification,
  LookupSearch,
  MockForm,
  MockGrid,
  MoveResult,
  PickedFile,
  SaveResult,
  ShownDialog,
} from "./mock-form.js";
export { AttributeState } from "./model/attribute-state.js";
export { type ColumnFacts, gatherFacts, type ValueType } from "./model/column-facts.js";
export { ControlState } from "./model/control-state.js";
export type { FlowState } from "./model/flow-state.js";
export type { FormNote, FormPart } from "./model/form-record.js";
export { type FormHost, FormState } from "./model/form-state.js";
export { GridState } from "./model/grid-state.js";
export { SectionState, TabState } from "./model/tab-state.js";
export { bareId, type FormValue, fromRowValue, isSameValue, wallClock } from "./model/values.js";
export type { ViewRow } from "./model/view-row.js";
export { openForm } from "./open-form.js";
export type { FormColumn, FormOptions } from "./options.js";
export { messageOf, refuseName } from "./refusals.js";
export type { ViewSource } from "./solution-parts.js";
export { sendByFetch, type Wire } from "./xhr/wire.js";
export { defineXmlHttpRequest, type Realm, type RequestOwner } from "./xhr/xml-http-request.js";
export { quickViewLayout } from "./api/quick-view.js";
