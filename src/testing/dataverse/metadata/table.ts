import type { AttributeDefinition, EntityDefinition, Label } from "./entity-definition.js";

/** Customer, owner and regarding columns are "lookup"; state and status are "choice". `attributeType` tells them apart. */
export type ColumnType =
  | "text"
  | "memo"
  | "integer"
  | "bigint"
  | "decimal"
  | "double"
  | "money"
  | "boolean"
  | "choice"
  | "choices"
  | "datetime"
  | "lookup"
  | "partylist"
  | "guid"
  | "entityname"
  | "file"
  | "image"
  | "other";

export type DateBehavior = "UserLocal" | "DateOnly" | "TimeZoneIndependent";

export interface ChoiceOption {
  readonly value: number;
  readonly label: string;
  /** On a status: the state that it belongs to. */
  readonly state?: number | undefined;
  /** On a state: the status that comes with it. */
  readonly defaultStatus?: number | undefined;
}

export interface Column {
  readonly name: string;
  /** The name in the Web API: `_name_value` for a lookup. */
  readonly property: string;
  readonly type: ColumnType;
  /** `AttributeType`, such as "Customer" or "Status". */
  readonly attributeType: string;
  readonly label: string;
  readonly required: "none" | "recommended" | "required";
  readonly canCreate: boolean;
  readonly canUpdate: boolean;
  readonly canRead: boolean;
  /** Undefined if the metadata came without its option set. A yes/no column has 0 and 1. */
  readonly options: readonly ChoiceOption[] | undefined;
  readonly defaultValue: number | boolean | undefined;
  readonly targets: readonly string[];
  readonly behavior: DateBehavior | undefined;
  /** `Format`, such as "DateOnly" or "Email". */
  readonly format: string | undefined;
  readonly maxLength: number | undefined;
  readonly min: number | undefined;
  readonly max: number | undefined;
  readonly precision: number | undefined;
  readonly definition: AttributeDefinition;
}

export interface Table {
  readonly name: string;
  readonly entitySet: string;
  readonly label: string;
  readonly primaryId: string;
  readonly primaryName: string | undefined;
  readonly isActivity: boolean;
  readonly isElastic: boolean;
  /** By logical name. Columns that only describe another, such as `owneridname`, are left out. */
  readonly columns: ReadonlyMap<string, Column>;
  /** By Web API name. Party lists have none. */
  readonly properties: ReadonlyMap<string, Column>;
  /** The columns that a new row gets a value for. */
  readonly defaulted: readonly Column[];
  readonly keys: readonly { readonly name: string; readonly columns: readonly string[] }[];
  readonly definition: EntityDefinition;
}

const COLUMN_TYPES = new Map<string, ColumnType>([
  ["String", "text"],
  ["Memo", "memo"],
  ["Integer", "integer"],
  ["BigInt", "bigint"],
  ["Decimal", "decimal"],
  ["Double", "double"],
  ["Money", "money"],
  ["Boolean", "boolean"],
  ["ManagedProperty", "boolean"],
  ["Picklist", "choice"],
  ["State", "choice"],
  ["Status", "choice"],
  ["DateTime", "datetime"],
  ["Lookup", "lookup"],
  ["Customer", "lookup"],
  ["Owner", "lookup"],
  ["PartyList", "partylist"],
  ["Uniqueidentifier", "guid"],
  ["EntityName", "entityname"],
  ["MultiSelectPicklistType", "choices"],
  ["FileType", "file"],
  ["ImageType", "image"],
]);

const REQUIRED_LEVELS = new Map<string | undefined, Column["required"]>([
  ["ApplicationRequired", "required"],
  ["SystemRequired", "required"],
  ["Recommended", "recommended"],
]);

/** `DefaultFormValue` of a choice that has no default. */
const NO_DEFAULT = -1;

const tables = new WeakMap<EntityDefinition, Table>();

/** Real definitions are large, so each is read once however many organisations use it. */
export function readTable(definition: EntityDefinition): Table {
  let table = tables.get(definition);
  if (!table) tables.set(definition, (table = buildTable(definition)));
  return table;
}

/** A yes/no that the Web API wraps in an object, with whether it can be changed. */
export function isManagedProperty(column: Column): boolean {
  return column.attributeType === "ManagedProperty";
}

function buildTable(definition: EntityDefinition): Table {
  const columns = definition.Attributes.map(readColumn)
    .filter(standsAlone)
    .map((column) => withRelationships(column, definition));
  return {
    name: definition.LogicalName,
    entitySet: definition.EntitySetName ?? "",
    label: labelText(definition.DisplayName) ?? definition.LogicalName,
    primaryId: definition.PrimaryIdAttribute,
    primaryName: definition.PrimaryNameAttribute ?? undefined,
    isActivity: definition.IsActivity === true,
    isElastic: definition.TableType === "Elastic",
    columns: new Map(columns.map((column) => [column.name, column])),
    properties: new Map(columns.filter(({ type }) => type !== "partylist").map((column) => [column.property, column])),
    defaulted: columns.filter((column) => column.defaultValue !== undefined),
    keys: (definition.Keys ?? []).map((key) => ({ name: key.LogicalName, columns: key.KeyAttributes })),
    definition,
  };
}

/**
 * What only a column's relationships say. A plain id whose relationship has its name, as `stageid` has on a custom
 * table, is a lookup to the Web API. And a lookup can be related to another table than its `Targets` name.
 */
function withRelationships(column: Column, { ManyToOneRelationships }: EntityDefinition): Column {
  if (column.type !== "guid" && column.attributeType !== "Lookup") return column;
  const [sole, ...others] = (ManyToOneRelationships ?? []).filter((each) => each.ReferencingAttribute === column.name);
  if (!sole || others.length > 0) return column;
  if (column.type === "guid") {
    if (sole.ReferencingEntityNavigationPropertyName !== column.name) return column;
    return { ...column, type: "lookup", property: `_${column.name}_value`, targets: [sole.ReferencedEntity] };
  }
  const isListed = [...column.targets, "owner", "activitypointer"].includes(sole.ReferencedEntity);
  return isListed || column.targets.length === 0
    ? column
    : { ...column, targets: [...column.targets, sole.ReferencedEntity] };
}

/** An image is an `AttributeOf` its id column, yet a column in its own right. */
function standsAlone({ type, definition }: Column): boolean {
  if (type === "image" || type === "file" || type === "choices") return true;
  // The companions of files and images are properties of a row, unlike `owneridname` and its kind.
  if (definition.AttributeOf && /_(name|url|timestamp)$/.test(definition.LogicalName)) return type !== "other";
  return !definition.AttributeOf && definition.AttributeType !== "Virtual";
}

function readColumn(definition: AttributeDefinition): Column {
  const name = definition.LogicalName;
  const type =
    COLUMN_TYPES.get(definition.AttributeType) ??
    COLUMN_TYPES.get(definition.AttributeTypeName?.Value ?? "") ??
    "other";
  const defaultChoice = definition.DefaultFormValue === NO_DEFAULT ? undefined : definition.DefaultFormValue;
  return {
    name,
    property: type === "lookup" ? `_${name}_value` : name,
    type,
    attributeType: definition.AttributeType,
    label: labelText(definition.DisplayName) ?? name,
    required: REQUIRED_LEVELS.get(definition.RequiredLevel?.Value) ?? "none",
    canCreate: definition.IsValidForCreate ?? true,
    canUpdate: definition.IsValidForUpdate ?? true,
    canRead: definition.IsValidForRead ?? true,
    options: readOptions(definition),
    defaultValue: (definition.AttributeType === "Picklist" ? defaultChoice : definition.DefaultValue) ?? undefined,
    targets: definition.Targets ?? [],
    behavior: type === "datetime" ? ((definition.DateTimeBehavior?.Value ?? "UserLocal") as DateBehavior) : undefined,
    format: definition.Format ?? undefined,
    maxLength: definition.MaxLength ?? undefined,
    min: definition.MinValue ?? undefined,
    max: definition.MaxValue ?? undefined,
    precision: definition.Precision ?? undefined,
    definition,
  };
}

function readOptions(definition: AttributeDefinition): ChoiceOption[] | undefined {
  const set = definition.OptionSet ?? definition.GlobalOptionSet;
  const options = set?.FalseOption && set.TrueOption ? [set.FalseOption, set.TrueOption] : set?.Options;
  return options?.map((option) => ({
    value: option.Value,
    label: labelText(option.Label) ?? String(option.Value),
    state: option.State,
    defaultStatus: option.DefaultStatus,
  }));
}

function labelText(label: Label | null | undefined): string | undefined {
  return label?.UserLocalizedLabel?.Label ?? label?.LocalizedLabels?.[0]?.Label;
}
