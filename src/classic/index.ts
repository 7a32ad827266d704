/// <reference types="xrm" preserve="true" />
export { CommonLib, type ClassicPreSearchOptions } from "../runtime/classic/common-lib.js";
export { CrmWebApiLib, type ListResult } from "../runtime/classic/crm-web-api-lib.js";
export type { ExpandOptions, QueryOptions } from "../runtime/classic/query-options.js";
