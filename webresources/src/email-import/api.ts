import { createClient } from "xrm-formwright";
import { account, contact, email, incident, opportunity, systemuser } from "../../generated/tables.js";

export const api = createClient({ schema: { account, contact, email, incident, opportunity, systemuser } });
