import type { ColumnPart, Languages, OptionPart } from "../../solution/door.js";
import {
  type AttributeDefinition,
  defineAttribute,
  type DetailedColumnSpec,
  type OptionDefinition,
} from "../../testing/dataverse/door.js";
import { toLabel } from "./labels.js";

export type ColumnType = DetailedColumnSpec["type"] | "state" | "status";

/** By the `Type` in a solution's files. */
const TYPES = new Map<string | undefined, ColumnType>(
  Object.entries({
    nvarchar: "text",
    nchar: "text",
    ntext: "memo",
    int: "integer",
    smallint: "integer",
    tinyint: "integer",
    bigint: "bigint",
    timestamp: "bigint",
    decimal: "decimal",
    float: "double",
    money: "money",
    bit: "boolean",
    picklist: "choice",
    multiselectpicklist: "choices",
    state: "state",
    status: "status",
    datetime: "datetime",
    lookup: "lookup",
    customer: "customer",
    owner: "owner",
    partylist: "partylist",
    primarykey: "guid",
    uniqueidentifier: "guid",
    entityname: "entityname",
    file: "file",
    image: "image",
  } as const),
);

const LEVELS = new Map<string | undefined, string>([
  ["none", "None"],
  ["0", "None"],
  ["recommended", "Recommended"],
  ["required", "ApplicationRequired"],
  ["applicationrequired", "ApplicationRequired"],
  ["systemrequired", "SystemRequired"],
]);

const FORMATS = new Map<string | undefined, string>([
  ...`Text TextArea Email Phone Url TickerSymbol RichText PhoneticGuide VersionNumber Json None Duration TimeZone Language
  Locale DateOnly DateAndTime`
    .split(/\s+/)
    .map((format) => [format.toLowerCase(), format] as const),
  ["date", "DateOnly"],
  ["datetime", "DateAndTime"],
]);

const BEHAVIORS = [undefined, "UserLocal", "DateOnly", "TimeZoneIndependent"];

export function statedType({ type }: ColumnPart): ColumnType | undefined {
  return TYPES.get(type);
}

/** Nothing is known of it but its type, so it has no length, no options and no targets. */
export function bareColumn(table: string, name: string, type: ColumnType, label?: string): AttributeDefinition {
  const kind = type === "state" ? "State" : type === "status" ? "Status" : undefined;
  const spec = { type: kind ? "choice" : type, label, options: {}, target: [] } as DetailedColumnSpec;
  const attribute = defineAttribute(table, name, spec);
  if (attribute.OptionSet?.Options) delete attribute.OptionSet;
  if (attribute.MaxLength) attribute.MaxLength = null;
  if (!kind) return attribute;
  const odataType = `#Microsoft.Dynamics.CRM.${kind}AttributeMetadata`;
  return { ...attribute, "@odata.type": odataType, AttributeType: kind, AttributeTypeName: { Value: `${kind}Type` } };
}

function toOption({ value, label, state, defaultStatus }: OptionPart, languages: Languages): OptionDefinition {
  return {
    Value: value,
    Label: toLabel(label, languages),
    ...withoutUnsaid({ State: state, DefaultStatus: defaultStatus }),
  };
}

function withoutUnsaid<Facts extends object>(facts: Facts): Partial<Facts> {
  return Object.fromEntries(Object.entries(facts).filter(([, value]) => value !== undefined)) as Partial<Facts>;
}

function optionSetOf(
  base: AttributeDefinition,
  column: ColumnPart,
  languages: Languages,
): AttributeDefinition["OptionSet"] {
  const options = column.options?.map((option) => toOption(option, languages));
  if (!options?.length) return undefined;
  const set = {
    ...base.OptionSet,
    Name: column.globalChoice ?? `${String(base.EntityLogicalName)}_${column.name}`,
    IsGlobal: column.globalChoice !== undefined,
  };
  if (base.AttributeType === "Boolean") {
    const [FalseOption, TrueOption] = [0, 1].map((value) => options.find(({ Value }) => Value === value));
    return { ...set, ...withoutUnsaid({ FalseOption, TrueOption }) };
  }
  // A managed solution says only what it changes in another's column: it leaves out the flags and the other options.
  const kept = column.canCreate === undefined ? (base.OptionSet?.Options ?? []) : [];
  const byValue = new Map(kept.map((option) => [option.Value, option]));
  for (const option of options) byValue.set(option.Value, { ...byValue.get(option.Value), ...option });
  return { ...set, Options: [...byValue.values()] };
}

/** `base` with all that a solution says of the column. */
export function withStated(base: AttributeDefinition, column: ColumnPart, languages: Languages): AttributeDefinition {
  const level = LEVELS.get(column.requiredLevel);
  const behavior = BEHAVIORS[column.behavior ?? 0];
  const { defaultValue } = column;
  const stated = withoutUnsaid({
    SchemaName: column.schemaName,
    DisplayName: column.label && toLabel(column.label, languages),
    RequiredLevel: level === undefined ? undefined : { ...base.RequiredLevel, Value: level },
    IsValidForCreate: column.canCreate,
    IsValidForUpdate: column.canUpdate,
    IsValidForRead: column.canRead,
    SourceType: column.sourceType,
    Format: FORMATS.get(column.format),
    DateTimeBehavior: behavior === undefined || !base.DateTimeBehavior ? undefined : { Value: behavior },
    MaxLength: "MaxLength" in base ? column.maxLength : undefined,
    MinValue: column.min,
    MaxValue: column.max,
    Precision: column.precision,
    DefaultValue: "DefaultValue" in base && defaultValue !== undefined ? defaultValue === 1 : undefined,
    DefaultFormValue: "DefaultFormValue" in base ? defaultValue : undefined,
    OptionSet: optionSetOf(base, column, languages),
  });
  return { ...base, ...stated };
}
