import type { Languages, TablePart, ViewPart } from "../../solution/door.js";
import { type AttributeDefinition, defineTable, type EntityDefinition } from "../../testing/dataverse/door.js";
import type { Clue } from "./clues.js";
import { toLabel } from "./labels.js";
import { ACTIVITIES, ENTITY_SETS, PRIMARY_NAMES } from "./platform-names.js";
import { standardTable } from "./standard/standard-tables.js";

const OWNERSHIPS = new Map([
  ["UserOwned", "UserOwned"],
  ["OrgOwned", "OrganizationOwned"],
  ["BusinessOwned", "BusinessOwned"],
  ["UnOwned", "None"],
]);

export interface TableFacts {
  part: TablePart | undefined;
  clues: Clue[];
  views: ViewPart[];
  languages: Languages;
}

export function statedPrimaryId(part: TablePart | undefined): string | undefined {
  return part?.columns.find(({ type }) => type === "primarykey")?.name;
}

/** A lookup shows the primary name in the first column of its view. */
function primaryNameOf(name: string, { part, views }: TableFacts): string | undefined {
  const stated = part?.columns.find(({ isPrimaryName }) => isPrimaryName)?.name;
  const first = views.find(({ type, isDefault }) => type === "lookup" && isDefault)?.columns[0]?.name ?? "";
  const isText = (part?.columns.find((column) => column.name === first)?.type ?? "nvarchar") === "nvarchar";
  return stated ?? PRIMARY_NAMES.get(name) ?? (isText && /^[a-z]+_[a-z\d_]+$/.test(first) ? first : undefined);
}

/** The platform's usual states are those of a custom table. Any other has its own, which are not known. */
function asGuess(table: string, attribute: AttributeDefinition): AttributeDefinition {
  const { OptionSet, ...rest } = attribute;
  return {
    ...(table.includes("_") ? attribute : rest),
    ...(attribute.MaxLength && { MaxLength: null }),
    IsInferred: true,
  };
}

/** The columns that the platform gives every table, as far as the solutions leave them to be guessed. */
function usualTable(name: string, facts: TableFacts): EntityDefinition {
  const { part, clues } = facts;
  const primaryId = statedPrimaryId(part);
  const isListed = (column: string): boolean => part?.columns.some((other) => other.name === column) ?? false;
  const looksLikeActivity = primaryId === "activityid" || clues.some(({ type }) => type === "partylist");
  const table = defineTable(name, {
    primaryId,
    primaryName: primaryNameOf(name, facts),
    entitySet: ENTITY_SETS.get(name),
    activity: part?.isActivity ?? (ACTIVITIES.has(name) || looksLikeActivity),
    ownership: (part?.ownership ?? "UserOwned") === "UserOwned" ? "user" : "organization",
  });
  // A whole table lists every column but this one.
  const isWhole = primaryId !== undefined && (isListed("createdon") || part?.isVirtual);
  const Attributes = table.Attributes.flatMap((attribute) => {
    if (attribute.LogicalName === "versionnumber") return attribute;
    return isWhole ? [] : asGuess(name, attribute);
  });
  const hasName = !isWhole || isListed(table.PrimaryNameAttribute ?? "");
  return {
    ...table,
    ...(!hasName && { PrimaryNameAttribute: null }),
    ...(primaryId === undefined && { IsInferred: true }),
    Attributes,
    ManyToOneRelationships: [],
  };
}

/** A table before the solutions' columns and relationships are added. */
export function baseTable(name: string, facts: TableFacts): EntityDefinition {
  const { part, languages } = facts;
  const table = standardTable(name) ?? usualTable(name, facts);
  if (!part) return table;
  return {
    ...table,
    SchemaName: part.schemaName,
    EntitySetName: part.entitySet ?? table.EntitySetName,
    DisplayName: part.label ? toLabel(part.label, languages) : table.DisplayName,
    DisplayCollectionName: part.pluralLabel ? toLabel(part.pluralLabel, languages) : table.DisplayCollectionName,
    OwnershipType: OWNERSHIPS.get(part.ownership ?? "") ?? table.OwnershipType,
    Keys: part.keys.map(({ name, columns }) => ({ LogicalName: name, KeyAttributes: columns })),
  };
}
