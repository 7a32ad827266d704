export { toGuid } from "./odata/guid.js";
