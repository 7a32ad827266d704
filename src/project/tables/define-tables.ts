import {
  grouped,
  type Languages,
  type ManyToManyPart,
  type MergedForm,
  type MergedSolutions,
} from "../../solution/door.js";
import { defineManyToMany, type EntityDefinition, type ManyToManyDefinition } from "../../testing/dataverse/door.js";
import type { TableFile } from "../snapshot/snapshot.js";
import { baseTable, statedPrimaryId } from "./base-table.js";
import { gatherClues } from "./clues.js";
import { defineColumns } from "./define-columns.js";
import { withLookups } from "./define-lookups.js";
import { withOwnMetadata } from "./own-metadata.js";
import { STANDARD_NAMES } from "./standard/standard-tables.js";

/** The first stands for users and teams, and the organisation supplies the second to fit its activities. */
const NOT_TO_DEFINE = ["owner", "activityparty"];

/** How well a table is known. */
export interface TableKnowledge {
  /**
   * - `metadata`: from the project's metadata folder.
   * - `solution`: a solution defines it whole.
   * - `standard`: our short definition of a standard table, with what the solutions add.
   * - `inferred`: only what the solutions add, and what forms, views and relationships give away.
   */
  from: "metadata" | "solution" | "standard" | "inferred";
  /** If false, the real table has columns and relationships that this one lacks. */
  isComplete: boolean;
  /** Columns that nothing defines. Their types are guesses, and their options and targets may be unknown. */
  inferredColumns: string[];
}

export interface Tables {
  metadata: EntityDefinition[];
  knowledge: Map<string, TableKnowledge>;
}

interface Evidence {
  solutions: MergedSolutions;
  forms: MergedForm[];
  /** The tables of the project's metadata folder. */
  files: ReadonlyMap<string, TableFile>;
  languages: Languages;
}

const byTable = ({ table }: { table: string }): string => table;

function toManyToMany({ table, name, ...sides }: ManyToManyPart): ManyToManyDefinition {
  return defineManyToMany(table, name, sides);
}

/** Every table that the solutions hold or point at, and the standard ones. */
function readTables({ solutions, forms, files, languages }: Evidence): EntityDefinition[] {
  const parts = new Map(solutions.tables.map((part) => [part.name, part]));
  const clues = grouped(gatherClues(solutions, forms), byTable);
  const views = grouped(solutions.views, byTable);
  const lookups = grouped(
    solutions.relationships.filter((item) => item.kind === "oneToMany"),
    byTable,
  );
  const manyToMany = grouped(
    solutions.relationships.filter((item) => item.kind === "manyToMany"),
    byTable,
  );
  const globalChoices = new Map(solutions.choices.map(({ name, options }) => [name, options]));

  // The organisation makes a many-to-many relationship's table by itself.
  const leftOut = new Set([...NOT_TO_DEFINE, ...[...manyToMany.values()].flat().map(({ intersect }) => intersect)]);
  const named = [...parts.keys(), ...clues.keys()].filter((name) => !leftOut.has(name));
  const bases = [...new Set([...STANDARD_NAMES, ...named])].map((name) =>
    baseTable(name, { part: parts.get(name), clues: clues.get(name) ?? [], views: views.get(name) ?? [], languages }),
  );
  const all = [...bases, ...[...files.values()].filter(({ isShort }) => !isShort).map(({ table }) => table)];
  const primaryIds = new Map(all.map(({ LogicalName, PrimaryIdAttribute }) => [LogicalName, PrimaryIdAttribute]));

  return bases.map((base) => {
    const name = base.LogicalName;
    const facts = { stated: parts.get(name)?.columns ?? [], clues: clues.get(name) ?? [] };
    const stated = (manyToMany.get(name) ?? []).map(toManyToMany);
    const table = {
      ...base,
      Attributes: defineColumns(base, { ...facts, globalChoices, languages }),
      ManyToManyRelationships: [...(base.ManyToManyRelationships ?? []), ...stated],
    };
    return withLookups(table, { ...facts, relationships: lookups.get(name) ?? [], primaryIds });
  });
}

/** The service lists a relationship with both of its tables. */
function withBothSides(tables: EntityDefinition[]): EntityDefinition[] {
  const lookups = tables.flatMap((table) => table.ManyToOneRelationships ?? []);
  const incoming = grouped(lookups, ({ ReferencedEntity }) => ReferencedEntity);
  const sides = tables
    .flatMap((table) => table.ManyToManyRelationships ?? [])
    .flatMap((item) => [item.Entity1LogicalName, item.Entity2LogicalName].map((table) => ({ table, item })));
  const manyToMany = grouped(sides, byTable);
  const defined = new Set(tables.map(({ LogicalName }) => LogicalName));
  return tables.map((table) => {
    const others = (table.OneToManyRelationships ?? []).filter(
      ({ ReferencingEntity }) => !defined.has(ReferencingEntity),
    );
    const byName = new Map(manyToMany.get(table.LogicalName)?.map(({ item }) => [item.SchemaName, item]));
    return {
      ...table,
      OneToManyRelationships: [...(incoming.get(table.LogicalName) ?? []), ...others],
      ManyToManyRelationships: [...byName.values()],
    };
  });
}

function knowledgeOf(table: EntityDefinition, from: TableKnowledge["from"]): TableKnowledge {
  const inferredColumns = table.Attributes.filter(({ IsInferred }) => IsInferred).map(({ LogicalName }) => LogicalName);
  // A prefixed column that nothing defines belongs to a solution that is not among the sources.
  const isExtended = inferredColumns.some((name) => name.includes("_"));
  return { from, isComplete: from === "metadata" || (from === "solution" && !isExtended), inferredColumns };
}

/** A project's tables: its metadata folder over its solutions, over the standard tables, over what can be inferred. */
export function defineTables(evidence: Evidence): Tables {
  const { solutions, files } = evidence;
  const parts = new Map(solutions.tables.map((part) => [part.name, part]));
  const tables = new Map([...files].map(([name, { table }]) => [name, table]));
  const knowledge = new Map([...tables].map(([name, table]) => [name, knowledgeOf(table, "metadata")]));
  if (solutions.sources.length === 0) return { metadata: [...tables.values()], knowledge };

  for (const read of readTables(evidence)) {
    const name = read.LogicalName;
    const own = files.get(name);
    const stated = new Set(parts.get(name)?.columns.map((column) => column.name));
    const table = own ? withOwnMetadata(own, read, stated) : read;
    const from = STANDARD_NAMES.includes(name)
      ? "standard"
      : statedPrimaryId(parts.get(name))
        ? "solution"
        : "inferred";
    tables.set(name, table);
    knowledge.set(name, knowledgeOf(table, own && !own.isShort ? "metadata" : from));
  }
  return { metadata: withBothSides([...tables.keys()].sort().map((name) => tables.get(name)!)), knowledge };
}
