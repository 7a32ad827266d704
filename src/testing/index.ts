export type { Assumptions } from "./dataverse/assumptions.js";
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
} from "./dataverse/types.js";
