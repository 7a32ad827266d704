/// <reference types="xrm" preserve="true" />
import "./web-globals.js";

export { CrmWebApiLibStubs } from "./classic-stubs.js";
export {
  type Assumptions,
  type ColumnSpec,
  createDataverse,
  type Dataverse,
  type DataverseOptions,
  defineTable,
  type EntityDefinition,
  type Fault,
  type HeldRequest,
  type LoggedRequest,
  type Operation,
  type OperationCall,
  type RequestMatcher,
  type Row,
  type TableSpec,
} from "./dataverse/door.js";
export {
  type CommandOptions,
  createForm,
  type CustomFilter,
  type DialogAnswers,
  type FormAssumptions,
  type FormColumn,
  type FormNotification,
  type FormOptions,
  type LookupSearch,
  type MockForm,
  type MockGrid,
  type PickedFile,
  type SaveResult,
  type ShownDialog,
} from "./xrm/door.js";
