export { bareId } from "../odata/guid.js";
