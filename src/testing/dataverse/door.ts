// The in-memory organisation, for the mock form and the tools.
export { type Assumptions, DEFAULT_ASSUMPTIONS } from "./assumptions.js";
export { createDataverse } from "./create-dataverse.js";
export type {
  Dataverse,
  DataverseOptions,
  Fault,
  HeldRequest,
  LoggedRequest,
  Lookup,
  Operation,
  OperationCall,
  RequestMatcher,
  Row,
} from "./dataverse.js";
export type { Missing } from "./diagnosis.js";
export { internalsOf } from "./internals.js";
export { isDate } from "./is-date.js";
export { MAX_BODY_SIZE } from "./limits.js";
export { Catalog } from "./metadata/catalog.js";
export { defineAttribute } from "./metadata/define-attribute.js";
export { defineManyToMany } from "./metadata/define-relationship.js";
export { defineTable } from "./metadata/define-table.js";
export type {
  AttributeDefinition,
  EntityDefinition,
  Label,
  ManyToManyDefinition,
  OneToManyDefinition,
  OptionDefinition,
} from "./metadata/entity-definition.js";
export { PARTY_ROLES } from "./metadata/party-roles.js";
export type { ColumnSpec, DetailedColumnSpec, LookupSpec, TableSpec } from "./metadata/table-spec.js";
export type { ChoiceOption, Column, Table } from "./metadata/table.js";
export { nextTurn } from "./next-turn.js";
export { ORGANISATION_ID } from "./organisation.js";
export { isLostConnection, lostConnection } from "./transport/lost-connection.js";
export type { PlainReply, PlainRequest } from "./transport/plain-exchange.js";
export type { RequestProblem } from "./transport/problems.js";
