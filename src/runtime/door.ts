// What the tools use of the runtime. Users get src/index.ts and src/classic/index.ts.
export { optionsIn } from "./form/designer-parameters.js";
export { requireFilterOptions } from "./form/lookups/filter-lookups-on-load.js";
export { tierColumns, tierInputs } from "./form/lookups/tiers.js";
export { requireRules } from "./form/rules/apply-rules-on-load.js";
export { type FormOutline, requirePart } from "./form/rules/form-outline.js";
export { readRules } from "./form/rules/read-rules.js";
export { bareId, isGuid } from "./odata/guid.js";
export { quote } from "./odata/literals.js";
export { readWhere } from "./query/read-where.js";
export { columnOf, editDistance, targetOf } from "./schema/names.js";
export { readDefinition, type TableDefinition } from "./schema/read-definition.js";
export { type Column, isLookup, isPartyList, isText, type TableSchema } from "./schema/table.js";
export { createClient } from "./webapi/client.js";
export { itemType } from "./webapi/operations/operation-parameters.js";
export { type RawRequest, request } from "./webapi/request.js";
export { DataverseError } from "./webapi/transport/dataverse-error.js";
