/// <reference types="xrm" preserve="true" />
export { EntityReference, isODataFormattable, type ODataFormattable } from "./odata/entity-reference.js";
export type { Lookup } from "./odata/lookup.js";
export { prepareForOData } from "./odata/prepare-for-odata.js";

export { toFetchFilter } from "./query/fetch-filter.js";
export type { WhereOf } from "./query/typed-where.js";
export type { Where, WhereObject } from "./query/where.js";
export type { Table } from "./schema/table-types.js";

export { associate, disassociate } from "./webapi/associate.js";
export { bulk, type BulkOptions, type BulkResult } from "./webapi/bulk.js";
export type { BulkOutcome } from "./webapi/bulk-chunk.js";
export { createClient } from "./webapi/client.js";
export { DataverseError } from "./webapi/dataverse-error.js";
export { resolveFetchFilter } from "./webapi/fetch-filter.js";
export { fetchXml, fetchXmlPages } from "./webapi/fetch-xml.js";
export { deleteFile, downloadFile, uploadFile, type FileContent } from "./webapi/files.js";
export { callAction, callFunction, type OperationDefinition } from "./webapi/operations.js";
export type { CallOptions, ClientOptions } from "./webapi/options.js";
export { getEtag, getFormatted } from "./webapi/read-row.js";
export { request } from "./webapi/request.js";
export { transaction, type ChangeSet } from "./webapi/transaction.js";
export type { TypedClient } from "./webapi/typed-client.js";
export type { DataOf } from "./webapi/typed-data.js";
export type { RowOf } from "./webapi/typed-query.js";
export type { Client, Operation, Row } from "./webapi/types.js";

export { addAsyncPreSearch, type AsyncPreSearchOptions, type LookupFilter } from "./form/add-async-pre-search.js";
export { setDisabled, setRequired, setVisible } from "./form/controls.js";
export { filterLookup, type FilterLookupOptions } from "./form/filter-lookup.js";
export { filterLookupsOnLoad } from "./form/filter-lookups-on-load.js";
export { onChange } from "./form/on-change.js";
export type { Form } from "./form/typed-form.js";
export { getLookup, getValue, setValue } from "./form/values.js";

export { command, type CommandContext } from "./ribbon/command.js";
export { enableRule, type RuleContext } from "./ribbon/enable-rule.js";
