import type { Column, Label, Table } from "../../../dataverse/door.js";
import type { FormState } from "../../model/form-state.js";
import { createCollection } from "../collection.js";

/** In the order of their numbers. */
const ATTRIBUTE_TYPES = (
  "Boolean Customer DateTime Decimal Double Integer Lookup Memo Money Owner PartyList Picklist State Status String " +
  "Uniqueidentifier CalendarRules Virtual BigInt ManagedProperty EntityName"
).split(" ");
const DATE_BEHAVIORS = ["UserLocal", "DateOnly", "TimeZoneIndependent"];
/** What the platform tells of every table, and a project's metadata may lack. */
const PROPERTIES = `
  ActivityTypeMask AutoRouteToOwnerQueue CanEnableSyncToExternalSearchIndex CanBeInManyToMany
  CanBePrimaryEntityInRelationship CanBeRelatedEntityInRelationship CanCreateAttributes CanCreateCharts
  CanCreateForms CanCreateViews CanModifyAdditionalSettings CanTriggerWorkflow Description DisplayCollectionName
  EntityColor IconLargeName IconMediumName IconSmallName IsActivityParty IsAuditEnabled IsAvailableOffline
  IsBPFEntity IsChildEntity IsConnectionsEnabled IsCustomEntity IsCustomizable IsDocumentManagementEnabled
  IsDuplicateDetectionEnabled IsEnabledForCharts IsOneNoteIntegrationEnabled IsOptimisticConcurrencyEnabled
  IsQuickCreateEnabled IsImportable IsIntersect IsMailMergeEnabled IsManaged IsMappable IsReadingPaneEnabled
  IsRenameable IsStateModelAware IsValidForAdvancedFind IsValidForQueue IsVisibleInMobileClient
  LogicalCollectionName ObjectTypeCode OwnershipTypeCode PrimaryImageAttribute RecurrenceBaseEntityLogicalName`.trim().split(/\s+/);

/** The platform gives no relationships here, and only the columns that were asked for. */
export function describeTable(form: FormState, table: Table, names: string[]): object {
  const columns = names.flatMap((name) => table.columns.get(name) ?? []).map((column) => describeColumn(table, column));
  const description = {
    ...Object.fromEntries(Object.entries(table.definition).flatMap(unwrap)),
    ObjectTypeCode: form.backend?.typeCode(table.name),
    DisplayName: table.label,
    Attributes: createCollection(form, () => [...columns], (column) => column.LogicalName),
  };
  for (const name of PROPERTIES.filter((property) => !(property in description))) {
    Object.defineProperty(description, name, {
      get: () => form.notGiven(`${name} of ${table.name}, which the metadata lacks`),
    });
  }
  return description;
}

/** The Web API wraps a label's text and a managed property's value, and the client API does not. */
function unwrap([name, value]: [string, unknown]): [string, unknown][] {
  if (typeof value !== "object" || value === null) return [[name, value]];
  if ("UserLocalizedLabel" in value) return [[name, (value as Label).UserLocalizedLabel?.Label ?? ""]];
  return "Value" in value ? [[name, value.Value]] : [];
}

function describeColumn(table: Table, column: Column): { LogicalName: string; [property: string]: unknown } {
  const options = column.options?.map(({ value, label }) => [value, { text: label, value }]);
  return {
    LogicalName: column.name,
    EntityLogicalName: table.name,
    DisplayName: column.label,
    AttributeType: ATTRIBUTE_TYPES.indexOf(column.attributeType),
    // Public scripts read these two, which Microsoft does not document.
    attributeDescriptor: {
      Targets: column.targets && [...column.targets],
      Behavior: column.behavior && DATE_BEHAVIORS.indexOf(column.behavior) + 1,
    },
    ...(options && { OptionSet: Object.fromEntries(options), DefaultFormValue: column.defaultValue }),
  };
}
