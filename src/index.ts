/// <reference types="xrm" preserve="true" />
export { EntityReference, isODataFormattable, type ODataFormattable } from "./runtime/odata/entity-reference.js";
export type { Lookup } from "./runtime/odata/lookup.js";
export { prepareForOData } from "./runtime/odata/prepare-for-odata.js";

export { toFetchFilter } from "./runtime/query/fetch-filter.js";
export type { WhereOf } from "./runtime/query/typed-where.js";
export type { Where, WhereObject } from "./runtime/query/where.js";
export type { Table } from "./runtime/schema/table-types.js";

export { associate, disassociate } from "./runtime/webapi/write/associate.js";
export { bulk, type BulkOptions, type BulkResult } from "./runtime/webapi/batch/bulk.js";
export type { BulkOutcome } from "./runtime/webapi/batch/bulk-chunk.js";
export { createClient } from "./runtime/webapi/client.js";
export { DataverseError } from "./runtime/webapi/transport/dataverse-error.js";
export { resolveFetchFilter } from "./runtime/webapi/read/resolve-fetch-filter.js";
export { fetchXml, fetchXmlPages } from "./runtime/webapi/read/fetch-xml.js";
export { deleteFile, downloadFile, uploadFile, type FileContent } from "./runtime/webapi/files.js";
export { callAction, callFunction, type OperationDefinition } from "./runtime/webapi/operations/operations.js";
export type { CallOptions, ClientOptions } from "./runtime/webapi/transport/client-options.js";
export { getEtag, getFormatted } from "./runtime/webapi/read/read-row.js";
export { request } from "./runtime/webapi/request.js";
export type { ChangeSet } from "./runtime/webapi/batch/change-set.js";
export { transaction } from "./runtime/webapi/batch/transaction.js";
export type { TypedClient } from "./runtime/webapi/typed-client.js";
export type { DataOf } from "./runtime/webapi/write/typed-data.js";
export type { RowOf } from "./runtime/webapi/read/typed-query.js";
export type { Client, Operation, Row } from "./runtime/webapi/untyped-client.js";

export { addAsyncPreSearch, type AsyncPreSearchOptions } from "./runtime/form/lookups/add-async-pre-search.js";
export type { LookupFilter } from "./runtime/form/lookups/filter-runs.js";
export { setDisabled, setRequired, setVisible } from "./runtime/form/controls.js";
export { filterLookup } from "./runtime/form/lookups/filter-lookup.js";
export type { FilterLookupOptions } from "./runtime/form/lookups/filter-lookup-options.js";
export { filterLookupsOnLoad } from "./runtime/form/lookups/filter-lookups-on-load.js";
export { onChange } from "./runtime/form/on-change.js";
export { applyRules } from "./runtime/form/rules/apply-rules.js";
export { applyRulesOnLoad } from "./runtime/form/rules/apply-rules-on-load.js";
export { getRelated } from "./runtime/form/rules/get-related.js";
export type { AppliedRules, FormRuleContext, FormRules } from "./runtime/form/rules/rule-options.js";
export type { Form } from "./runtime/form/typed-form.js";
export { getLookup, getValue, setValue } from "./runtime/form/values.js";

export { command, type CommandContext } from "./runtime/ribbon/command.js";
export { enableRule, type RuleContext } from "./runtime/ribbon/enable-rule.js";
