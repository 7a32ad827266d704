import { createClient, filterLookup } from "xrm-formwright";

/** The form's OnLoad handler, registered as `Fab.Account.onLoad`. */
export function onLoad(context: Xrm.Events.EventContext): void {
  // Offer the depots of the account's region, and choose the depot if there is only one.
  filterLookup({
    formContext: context.getFormContext(),
    api: createClient(),
    control: "fab_depotid",
    table: "fab_depot",
    tiers: [{ fab_regionid: "fab_regionid" }],
    autoSelect: true,
  });
}
