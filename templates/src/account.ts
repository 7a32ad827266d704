import { createClient, filterLookup } from "xrm-formwright";
// After a change to metadata/ or forms/, `npm run types` brings these up to date.
import type { AccountForm } from "../generated/forms";
import { fab_depot } from "../generated/tables";

/** The form's OnLoad handler, registered as `Fab.Account.onLoad`. */
export function onLoad(context: Xrm.Events.EventContext): void {
  const formContext: AccountForm = context.getFormContext();

  // Offer the depots of the account's region, and choose the depot if there is only one.
  filterLookup({
    formContext,
    api: createClient({ schema: { fab_depot } }),
    control: "fab_depotid",
    table: "fab_depot",
    tiers: [{ fab_regionid: "fab_regionid" }],
    autoSelect: true,
  });
}
