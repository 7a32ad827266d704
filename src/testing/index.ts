/// <reference types="xrm" preserve="true" />
export { CrmWebApiLibStubs } from "./classic-stubs.js";
export type { Assumptions } from "./dataverse/assumptions.js";
export { createDataverse } from "./dataverse/create-dataverse.js";
export { defineTable } from "./dataverse/metadata/define-table.js";
export type { EntityDefinition } from "./dataverse/metadata/entity-definition.js";
export type { ColumnSpec, TableSpec } from "./dataverse/metadata/table-spec.js";
export type {
  Dataverse,
  DataverseOptions,
  Fault,
  HeldRequest,
  LoggedRequest,
  Operation,
  OperationCall,
  RequestMatcher,
  Row,
} from "./dataverse/dataverse.js";
export type { FormAssumptions } from "./xrm/assumptions.js";
export { createForm } from "./xrm/create-form.js";
export type { FormColumn, FormOptions } from "./xrm/options.js";
export type {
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
} from "./xrm/mock-form.js";
