import { filterLookup } from "xrm-formwright";
// After a change to metadata/ or forms/, `npm run types` brings this up to date.
import type { AccountForm } from "../generated/forms";

/** The form's OnLoad handler, registered as `Fab.Account.onLoad`. */
export function onLoad(context: Xrm.Events.EventContext): void {
  const formContext: AccountForm = context.getFormContext();

  // Offer the depots of the account's region, and choose the depot if there is only one.
  filterLookup({
    formContext,
    control: "fab_depotid",
    tiers: [{ fab_regionid: "fab_regionid" }],
    autoSelect: true,
  });
}
