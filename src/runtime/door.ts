// What the tools use of the runtime. Users get src/index.ts and src/classic/index.ts.
export { bareId, isGuid } from "./odata/guid.js";
export { quote } from "./odata/literals.js";
export { editDistance } from "./schema/names.js";
export { readDefinition, type TableDefinition } from "./schema/read-definition.js";
export { type Column, isLookup, isPartyList, isText, type TableSchema } from "./schema/table.js";
export { createClient } from "./webapi/client.js";
export { itemType } from "./webapi/operations/operation-parameters.js";
export { type RawRequest, request } from "./webapi/request.js";
export { DataverseError } from "./webapi/transport/dataverse-error.js";
