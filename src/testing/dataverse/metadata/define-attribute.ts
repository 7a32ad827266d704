import type { AttributeDefinition, Label, OptionDefinition, OptionSetDefinition } from "./entity-definition.js";
import { metadataId } from "./metadata-id.js";
import type { DetailedColumnSpec, TableSpec } from "./table-spec.js";

const ENGLISH = 1033;
const DEFAULT_TEXT_LENGTH = 100;
const DEFAULT_MEMO_LENGTH = 2000;
const DEFAULT_FILE_KB = 32768;
const DEFAULT_IMAGE_KB = 10240;
const DEFAULT_PARTY_TARGETS = ["account", "contact", "lead", "queue", "systemuser"];

const NUMBER_KINDS = {
  integer: { kind: "Integer", min: -2147483648, max: 2147483647 },
  bigint: { kind: "BigInt", min: -(2 ** 63), max: 2 ** 63 },
  decimal: { kind: "Decimal", min: -1e11, max: 1e11 },
  double: { kind: "Double", min: -1e11, max: 1e11 },
  money: { kind: "Money", min: -922337203685477, max: 922337203685477 },
};

type TypeDetails = Pick<AttributeDefinition, "AttributeType"> & Partial<AttributeDefinition>;

export function defineLabel(text: string): Label {
  const label = { Label: text, LanguageCode: ENGLISH };
  return { LocalizedLabels: [{ ...label }], UserLocalizedLabel: label };
}

export function defineAttribute(table: string, name: string, spec: DetailedColumnSpec): AttributeDefinition {
  const level = spec.required === "recommended" ? "Recommended" : spec.required ? "ApplicationRequired" : "None";
  return {
    MetadataId: metadataId(`${table}.${name}`),
    LogicalName: name,
    SchemaName: spec.schemaName ?? name,
    EntityLogicalName: table,
    DisplayName: defineLabel(spec.label ?? name),
    AttributeOf: null,
    IsCustomAttribute: name.includes("_"),
    IsLogical: spec.type === "partylist",
    IsPrimaryId: false,
    IsPrimaryName: false,
    IsValidForCreate: !spec.readOnly,
    IsValidForRead: true,
    IsValidForUpdate: !spec.readOnly,
    IsValidODataAttribute: true,
    RequiredLevel: {
      Value: level,
      CanBeChanged: true,
      ManagedPropertyLogicalName: "canmodifyrequirementlevelsettings",
    },
    ...typeDetails(`${table}_${name}`, spec),
  };
}

export function defineStateAttributes(table: string, states: NonNullable<TableSpec["states"]>): AttributeDefinition[] {
  const stateOptions: OptionDefinition[] = [];
  const statusOptions: OptionDefinition[] = [];
  for (const [state, { label, statuses }] of Object.entries(states)) {
    const own = defineOptions(statuses).map((option) => ({ ...option, State: Number(state) }));
    if (!own[0]) throw new Error(`defineTable("${table}"): state ${state} needs a status.`);
    stateOptions.push({ Value: Number(state), Label: defineLabel(label), DefaultStatus: own[0].Value });
    statusOptions.push(...own);
  }
  const define = (name: string, label: string, type: string, Options: OptionDefinition[]): AttributeDefinition => ({
    ...defineAttribute(table, name, { type: "choice", options: {}, label }),
    ...kind(type),
    OptionSet: optionSet(`${table}_${name}`, type, { Options }),
  });
  return [
    define("statecode", "Status", "State", stateOptions),
    define("statuscode", "Status Reason", "Status", statusOptions),
  ];
}

export function targetsOf(spec: DetailedColumnSpec): string[] {
  if ("target" in spec && spec.target !== undefined) return [spec.target].flat();
  if (spec.type === "customer") return ["account", "contact"];
  if (spec.type === "owner") return ["systemuser", "team"];
  return spec.type === "partylist" ? [...DEFAULT_PARTY_TARGETS] : [];
}

function typeDetails(setName: string, spec: DetailedColumnSpec): TypeDetails {
  switch (spec.type) {
    case "text":
      return { ...kind("String"), MaxLength: spec.maxLength ?? DEFAULT_TEXT_LENGTH, Format: spec.format ?? "Text" };
    case "memo":
      return { ...kind("Memo"), MaxLength: spec.maxLength ?? DEFAULT_MEMO_LENGTH, Format: spec.format ?? "TextArea" };
    case "integer":
    case "bigint":
    case "decimal":
    case "double":
    case "money": {
      const { kind: name, min, max } = NUMBER_KINDS[spec.type];
      const precision = spec.type === "integer" || spec.type === "bigint" ? {} : { Precision: spec.precision ?? 2 };
      return { ...kind(name), MinValue: spec.min ?? min, MaxValue: spec.max ?? max, ...precision };
    }
    case "boolean": {
      const [FalseOption, TrueOption] = defineOptions(spec.labels ?? ["No", "Yes"]);
      const OptionSet = optionSet(setName, "Boolean", { FalseOption, TrueOption });
      return { ...kind("Boolean"), DefaultValue: spec.default ?? false, OptionSet };
    }
    case "choice":
    case "choices":
      return {
        ...(spec.type === "choice" ? kind("Picklist") : virtualKind("MultiSelectPicklist")),
        DefaultFormValue: spec.default ?? -1,
        OptionSet: optionSet(setName, "Picklist", { Options: defineOptions(spec.options) }),
      };
    case "date":
    case "datetime": {
      const behavior = spec.behavior ?? (spec.type === "date" ? "DateOnly" : "UserLocal");
      const format = spec.format ?? (spec.type === "date" || behavior === "DateOnly" ? "DateOnly" : "DateAndTime");
      return { ...kind("DateTime"), DateTimeBehavior: { Value: behavior }, Format: format };
    }
    case "lookup":
    case "customer":
    case "owner":
    case "partylist": {
      const name = { lookup: "Lookup", customer: "Customer", owner: "Owner", partylist: "PartyList" }[spec.type];
      return { ...kind(name, "Lookup"), Targets: targetsOf(spec), Format: "None" };
    }
    case "file":
      return { ...virtualKind("File"), MaxSizeInKB: spec.maxSizeInKB ?? DEFAULT_FILE_KB, ...NOT_WRITABLE };
    case "image":
      return { ...virtualKind("Image"), MaxSizeInKB: spec.maxSizeInKB ?? DEFAULT_IMAGE_KB, CanStoreFullImage: true };
    case "guid":
      return { AttributeType: "Uniqueidentifier", AttributeTypeName: { Value: "UniqueidentifierType" } };
    case "entityname":
      return kind("EntityName");
  }
}

const NOT_WRITABLE = { IsValidForCreate: false, IsValidForUpdate: false };

function kind(type: string, subtype = type): TypeDetails {
  return {
    "@odata.type": `#Microsoft.Dynamics.CRM.${subtype}AttributeMetadata`,
    AttributeType: type,
    AttributeTypeName: { Value: `${type}Type` },
  };
}

/** Types newer than the `AttributeType` enumeration show there as Virtual. */
function virtualKind(type: string): TypeDetails {
  return { ...kind(type), AttributeType: "Virtual" };
}

function optionSet(name: string, type: string, options: OptionSetDefinition): OptionSetDefinition {
  return { MetadataId: metadataId(name), Name: name, IsGlobal: false, OptionSetType: type, ...options };
}

function defineOptions(labels: Readonly<Record<number, string>>): OptionDefinition[] {
  return Object.entries(labels).map(([value, label]) => ({ Value: Number(value), Label: defineLabel(label) }));
}
