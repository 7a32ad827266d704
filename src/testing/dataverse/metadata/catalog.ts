import { lacking } from "../diagnosis.js";
import { notSimulated } from "../errors.js";
import type { EntityDefinition, OneToManyDefinition } from "./entity-definition.js";
import { type Navigation, readNavigations, type Relationships } from "./navigation.js";
import { defineIntersect, PRINCIPAL, suppliedTables } from "./supplied-tables.js";
import { readTable, type Table } from "./table.js";
import { FIRST_MADE_UP_CODE, STANDARD_TYPE_CODES } from "./type-codes.js";

/** An organisation's tables. Nothing is read from a definition until it is needed. */
export class Catalog {
  readonly #definitions = new Map<string, EntityDefinition>();
  readonly #intersects = new Map<string, EntityDefinition>();
  readonly #relationships = new Map<string, Relationships>();
  readonly #navigations = new Map<string, Map<string, Navigation>>();
  readonly #inheritNavigation: boolean;
  #described: EntityDefinition[] | undefined;

  constructor(metadata: readonly EntityDefinition[], inheritNavigation: boolean) {
    this.#inheritNavigation = inheritNavigation;
    metadata.forEach((definition, index) => this.#add(definition, index));
    for (const definition of suppliedTables(this.#definitions)) {
      this.#definitions.set(definition.LogicalName, definition);
    }
  }

  get definitions(): EntityDefinition[] {
    return [...this.#definitions.values()];
  }

  /** The definitions as a metadata query sees them, with the relationships that other tables declare. */
  describe(): EntityDefinition[] {
    const relationships = this.relationships.bind(this);
    return (this.#described ??= this.definitions.map((definition) => ({
      ...definition,
      ObjectTypeCode: this.typeCode(definition.LogicalName),
      Keys: definition.Keys ?? [],
      ManyToOneRelationships: definition.ManyToOneRelationships ?? [],
      get OneToManyRelationships() {
        return relationships(definition).OneToManyRelationships;
      },
      get ManyToManyRelationships() {
        return relationships(definition).ManyToManyRelationships;
      },
    })));
  }

  find(name: string): Table | undefined {
    const definition = this.#definitions.get(name) ?? this.#intersect(name);
    return definition && readTable(definition);
  }

  findBySet(entitySet: string): Table | undefined {
    const definition = this.definitions.find(({ EntitySetName }) => EntitySetName === entitySet);
    return definition && readTable(definition);
  }

  /** A table's `ObjectTypeCode`. One that the metadata does not state, and that is not standard, is made up. */
  typeCode(name: string): number | undefined {
    const stated = this.#definitions.get(name)?.ObjectTypeCode as number | null | undefined;
    if (stated || STANDARD_TYPE_CODES.has(name)) return stated || STANDARD_TYPE_CODES.get(name);
    return this.#definitions.has(name) ? FIRST_MADE_UP_CODE + [...this.#definitions.keys()].indexOf(name) : undefined;
  }

  nameOfTypeCode(code: number): string | undefined {
    return [...this.#definitions.keys(), ...STANDARD_TYPE_CODES.keys()].find((name) => this.typeCode(name) === code);
  }

  /** For a name that a test gave. */
  table(name: string): Table {
    const table = this.find(name);
    if (table) return table;
    throw new Error(
      `The organisation has no table "${name}". It has: ${[...this.#definitions.keys()].sort().join(", ")}.`,
    );
  }

  /** For a name that metadata gave, which in a partial set may lead nowhere. */
  target({ name, target }: Pick<Navigation, "name" | "target">): Table {
    const table = target === "principal" ? readTable(PRINCIPAL) : this.find(target);
    if (table) return table;
    const error = notSimulated(`${name} leads to the table ${target}, which is not in the metadata. Add it there.`);
    throw lacking(error, { what: "table", name: target });
  }

  navigations(table: Table): ReadonlyMap<string, Navigation> {
    let navigations = this.#navigations.get(table.name);
    if (!navigations) {
      navigations = readNavigations(table, this.relationships(table.definition), this.#inheritNavigation);
      this.#navigations.set(table.name, navigations);
    }
    return navigations;
  }

  /** The table's own relationships, and those that only the table at the other end declares. */
  relationships(definition: EntityDefinition): Relationships {
    const name = definition.LogicalName;
    let relationships = this.#relationships.get(name);
    if (relationships) return relationships;
    const all = [definition, ...this.definitions];
    const lookups = all.flatMap((other) => other.ManyToOneRelationships ?? []);
    const manyToMany = all
      .flatMap((other) => other.ManyToManyRelationships ?? [])
      .filter((relationship) => relationship.Entity1LogicalName === name || relationship.Entity2LogicalName === name);
    const referencing = lookups.filter((relationship) => relationship.ReferencedEntity === name);
    relationships = {
      ManyToOneRelationships: definition.ManyToOneRelationships ?? [],
      OneToManyRelationships: distinct([...(definition.OneToManyRelationships ?? []), ...referencing], lookupColumn),
      ManyToManyRelationships: distinct(manyToMany, (relationship) => relationship.SchemaName),
    };
    this.#relationships.set(name, relationships);
    return relationships;
  }

  #add(definition: EntityDefinition, index: number): void {
    const missing = ["LogicalName", "EntitySetName", "PrimaryIdAttribute", "Attributes"].filter(
      (property) => definition?.[property] === undefined,
    );
    if (missing.length > 0) {
      throw new Error(
        `metadata[${index}] lacks ${missing.join(", ")}. Give one table's EntityDefinitions reply, or use defineTable.`,
      );
    }
    if (this.#definitions.has(definition.LogicalName)) {
      throw new Error(`metadata holds the table ${definition.LogicalName} twice.`);
    }
    this.#definitions.set(definition.LogicalName, definition);
  }

  #intersect(name: string): EntityDefinition | undefined {
    if (!this.#intersects.has(name)) {
      const relationship = this.definitions
        .flatMap((definition) => definition.ManyToManyRelationships ?? [])
        .find(({ IntersectEntityName }) => IntersectEntityName.toLowerCase() === name);
      if (relationship) this.#intersects.set(name, defineIntersect(relationship));
    }
    return this.#intersects.get(name);
  }
}

function lookupColumn(relationship: OneToManyDefinition): string {
  return `${relationship.ReferencingEntity}.${relationship.ReferencingAttribute}`;
}

function distinct<Item>(items: Item[], keyOf: (item: Item) => string): Item[] {
  const first = new Map<string, Item>();
  for (const item of items) if (!first.has(keyOf(item))) first.set(keyOf(item), item);
  return [...first.values()];
}
