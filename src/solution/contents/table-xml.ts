import { select, type XmlElement } from "../xml/read-xml.js";
import { Fields, type Translations } from "./fields.js";

export interface OptionPart {
  value: number;
  label: Translations;
  state?: number;
  defaultStatus?: number;
}

/** Whatever a solution leaves unsaid is absent, so that another solution can say it. */
export interface ColumnPart {
  name: string;
  schemaName?: string;
  /** As the file has it, such as "nvarchar". */
  type?: string;
  label?: Translations;
  requiredLevel?: string;
  isPrimaryName?: boolean;
  canCreate?: boolean;
  canUpdate?: boolean;
  canRead?: boolean;
  /** Above 0 for a column that the service computes. */
  sourceType?: number;
  format?: string;
  behavior?: number;
  maxLength?: number;
  min?: number;
  max?: number;
  precision?: number;
  defaultValue?: number;
  options?: OptionPart[];
  globalChoice?: string;
  /** The object type codes of a lookup's targets, which only some standard lookups give. */
  targetCodes?: number[];
}

export interface TablePart {
  name: string;
  schemaName: string;
  label?: Translations;
  pluralLabel?: Translations;
  entitySet?: string;
  ownership?: string;
  isActivity?: boolean;
  /** Whether its rows are kept outside Dataverse. */
  isVirtual?: boolean;
  columns: ColumnPart[];
  keys: { name: string; columns: string[] }[];
}

export interface ChoicePart {
  name: string;
  options: OptionPart[];
}

function unlessEmpty<Item>(items: Item[]): Item[] | undefined {
  return items.length > 0 ? items : undefined;
}

function readOptions(set: XmlElement | undefined): OptionPart[] {
  const numberIn = (text: string | undefined): number | undefined => (text ? Number(text) : undefined);
  return ["options/option", "states/state", "statuses/status"]
    .flatMap((path) => select(set, path))
    .map((option) => ({
      value: Number(option.attributes.value),
      label: new Fields(option).translations("labels"),
      state: numberIn(option.attributes.state),
      defaultStatus: numberIn(option.attributes.defaultstatus),
    }))
    .filter(({ value }) => Number.isInteger(value));
}

export function readChoice(set: XmlElement): ChoicePart {
  const name = set.attributes.Name;
  if (!name) throw new Error("The <optionset> has no Name.");
  return { name: name.toLowerCase(), options: readOptions(set) };
}

/** A logical name, from a name in any case. It ends up in URLs and in generated code. */
export function logicalName(name: string): string {
  if (/^[a-z]\w*$/i.test(name)) return name.toLowerCase();
  throw new Error(`${JSON.stringify(name)} is no name of a table or a column.`);
}

export function readColumn(attribute: XmlElement): ColumnPart {
  const fields = new Fields(attribute);
  const schemaName = attribute.attributes.PhysicalName;
  return {
    name: logicalName(fields.text("LogicalName") ?? schemaName ?? fields.required("Name")),
    schemaName,
    type: fields.text("Type")?.toLowerCase(),
    label: unlessEmpty(fields.translations("displaynames")),
    requiredLevel: fields.text("RequiredLevel")?.toLowerCase(),
    isPrimaryName: fields.text("DisplayMask")?.split("|").includes("PrimaryName"),
    canCreate: fields.flag("ValidForCreateApi"),
    canUpdate: fields.flag("ValidForUpdateApi"),
    canRead: fields.flag("ValidForReadApi"),
    sourceType: fields.number("SourceType"),
    format: fields.text("Format")?.toLowerCase(),
    behavior: fields.number("Behavior"),
    maxLength: fields.number("MaxLength"),
    min: fields.number("MinValue"),
    max: fields.number("MaxValue"),
    precision: fields.number("Accuracy"),
    defaultValue: fields.number("AppDefaultValue"),
    options: unlessEmpty(readOptions(fields.child("optionset"))),
    globalChoice: fields.text("OptionSetName")?.toLowerCase(),
    targetCodes: unlessEmpty(select(fields.child("LookupTypes"), "LookupType").map(({ text }) => Number(text))),
  };
}

function readKey(key: XmlElement): TablePart["keys"][number] {
  const fields = new Fields(key);
  return {
    name: (fields.text("LogicalName") ?? fields.required("Name")).toLowerCase(),
    columns: select(key, "EntityKeyAttributes/AttributeName").map(({ text }) => text.trim().toLowerCase()),
  };
}

export function schemaNameOf(entity: XmlElement): string {
  const fields = new Fields(entity);
  return fields.text("Name") ?? select(entity, "EntityInfo/entity")[0]?.attributes.Name ?? fields.required("Name");
}

/** Reads an `<Entity>`, but for its columns. */
export function readTable(entity: XmlElement): Omit<TablePart, "columns"> {
  const outer = new Fields(entity);
  const [info] = select(entity, "EntityInfo/entity");
  const fields = new Fields(info);
  const schemaName = schemaNameOf(entity);
  const plainLabel = outer.child("Name")?.attributes.LocalizedName;
  return {
    name: logicalName(schemaName),
    schemaName,
    label:
      unlessEmpty(fields.translations("LocalizedNames")) ??
      (plainLabel ? [{ Label: plainLabel, LanguageCode: 0 }] : undefined),
    pluralLabel: unlessEmpty(fields.translations("LocalizedCollectionNames")),
    entitySet: fields.text("EntitySetName"),
    ownership: fields.text("OwnershipTypeMask"),
    isActivity: fields.flag("IsActivity"),
    isVirtual: fields.text("DataProviderId") ? true : undefined,
    keys: select(info, "EntityKeys/EntityKey").map(readKey),
  };
}
