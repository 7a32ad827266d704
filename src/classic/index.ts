/// <reference types="xrm" preserve="true" />
export { CommonLib, type ClassicPreSearchOptions } from "./common-lib.js";
export { CrmWebApiLib, type ListResult } from "./crm-web-api-lib.js";
export type { ExpandOptions, QueryOptions } from "./query-options.js";
