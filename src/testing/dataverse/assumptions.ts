/** Behaviour of the platform that Microsoft does not document. */
export interface Assumptions {
  /** Whether `ne` (OData and FetchXML) keeps rows whose column is empty. */
  notEqualKeepsNull: boolean;
  /** Whether `not-in`, `not-like`, `not-between`, `not-contain-values` and their kin keep such rows. */
  negatedOperatorsKeepNull: boolean;
  /** Whether writing an activity's parties also removes those in roles that the write leaves out. */
  partiesReplaceAllRoles: boolean;
  /** Whether an activity takes the navigation names of `activitypointer`, such as `regardingobjectid_account`. */
  inheritedActivityNavigation: boolean;
  /** What `"name@odata.bind": null` does. */
  nullBind: "clears" | "ignored" | "refused";
  /** Whether a collection inside another expansion has its rows when one row is read by its own URL. */
  rowUrlFillsNestedCollections: boolean;
  /** Whether the failing part of a change set comes inside a `changesetresponse` wrapper. */
  failedChangeSetIsWrapped: boolean;
  /** Whether a batch that stops at a failure also lists the parts that succeeded before it. */
  stoppedBatchListsEarlierParts: boolean;
}

export const DEFAULT_ASSUMPTIONS: Assumptions = {
  notEqualKeepsNull: true,
  negatedOperatorsKeepNull: false,
  partiesReplaceAllRoles: false,
  inheritedActivityNavigation: true,
  nullBind: "clears",
  rowUrlFillsNestedCollections: true,
  failedChangeSetIsWrapped: true,
  stoppedBatchListsEarlierParts: true,
};
