import { children, flag, select, type XmlElement } from "../../../solution/door.js";
import { badRequest, invalidArgument, notSimulated, tooManyConditions, tooManyJoins } from "../errors.js";
import { MAX_CONDITIONS, MAX_JOINS } from "../limits.js";
import { checkDerived, checkFilled } from "../metadata/derived-tables.js";
import type { Column, Table } from "../metadata/table.js";
import { lacking } from "../diagnosis.js";
import { aboutColumn } from "../metadata/unknown-names.js";
import type { Organisation } from "../organisation.js";
import { formattedValue } from "../odata/formatted-value.js";
import { candidates } from "../query/candidates.js";
import { kindOf } from "../query/comparison.js";
import { compareFields, compileCondition, type Condition, wrongFormat } from "../query/condition.js";
import { combine, type Field, fieldAt, type Predicate, type Scope } from "../query/field.js";
import type { StoredRow } from "../store/values.js";
import { invalidFetch, required } from "./read-fetch.js";

/** The `<entity>`, or a `<link-entity>`. */
export interface Source {
  readonly element: XmlElement;
  readonly table: Table;
  readonly slot: number;
  /** Undefined for the `<entity>`. */
  readonly alias: string | undefined;
  readonly type: string;
  readonly links: Source[];
  /** Whether its rows are part of the result, and not only a test of it. */
  readonly isJoined: boolean;
}

type Join = (scope: Scope) => Scope[];

const JOIN_TYPES = ["inner", "outer", "matchfirstrowusingcrossapply"];
const LINK_TYPES = [...JOIN_TYPES, "exists", "in"];
const FILTER_LINK_TYPES = ["any", "not any", "all", "not all"];
const FIRST_CUSTOM_CODE = 10_000;
export const ALIAS = /^[A-Za-z_]\w*$/;

/** The tables of a FetchXML query, and the joins and filters that turn them into rows. */
export class Sources {
  readonly all: Source[] = [];
  readonly root: Source;
  isQuickFind = false;
  readonly #required: Condition[] = [];
  readonly #expand: Join;
  #conditions = 0;

  constructor(
    private readonly org: Organisation,
    entity: XmlElement,
  ) {
    this.root = this.#add(entity, "inner", true);
    this.#expand = this.#compile(this.root);
  }

  candidates(): StoredRow[] {
    return candidates(this.org, this.root.table, this.#required);
  }

  scopesOf(row: StoredRow): Scope[] {
    return this.#expand([row]);
  }

  /** The source that an element's `entityname` names, or else `own`. */
  named(name: string | undefined, own: Source): Source {
    if (!name) return own;
    const source = this.all.find(({ alias }) => alias === name) ?? this.all.find(({ table }) => table.name === name);
    if (!source) throw invalidArgument(`The query has no link-entity with the name or alias '${name}'.`);
    return source;
  }

  field({ table, slot }: Source, name: string): Field {
    const column = table.columns.get(name);
    if (column?.type === "partylist") throw notSimulated(`the party list ${name} in FetchXML. Link to activityparty.`);
    if (column) return fieldAt(slot, table, column);
    // `owneridname` and its kind hold the text of another column.
    const described = name.endsWith("name") ? table.columns.get(name.slice(0, -"name".length)) : undefined;
    if (described && ["lookup", "choice", "choices", "boolean", "entityname"].includes(described.type))
      return this.#textOf(fieldAt(slot, table, described), name);
    const message = `'${table.name}' entity doesn't contain attribute with Name = '${name}' and NameMapping = 'Logical'.`;
    throw aboutColumn(badRequest(message, "0x80041103"), table, name);
  }

  #textOf(field: Field, name: string): Field {
    const column: Column = { ...field.column, name, property: name, type: "text", options: undefined };
    const read = (scope: Scope): string | undefined => {
      const value = field.read(scope);
      return value === undefined ? undefined : formattedValue(this.org, field.column, value);
    };
    return { table: field.table, column, read };
  }

  #add(element: XmlElement, type: string, isJoined: boolean): Source {
    const slot = this.all.length;
    if (slot > MAX_JOINS) throw tooManyJoins();
    if (slot > 0) this.#count();
    const name = required(element, "name");
    const table = this.org.catalog.find(name);
    if (!table) {
      checkDerived(name);
      const message = `The entity with a name = '${name}' with namemapping = 'Logical' was not found in the MetadataCache.`;
      throw lacking(badRequest(message, "0x80041102"), { what: "table", name });
    }
    checkFilled(this.org, name);
    const alias = slot === 0 ? undefined : (element.attributes.alias ?? `${name}${slot}`);
    if (alias !== undefined && (!ALIAS.test(alias) || this.all.some((other) => other.alias === alias))) {
      throw invalidArgument(`The alias '${alias}' is not valid or not unique.`);
    }
    const source: Source = { element, table, slot, alias, type, links: [], isJoined };
    this.all.push(source);
    for (const link of select(element, "link-entity")) {
      const linkType = this.#linkType(link, LINK_TYPES);
      source.links.push(this.#add(link, linkType, isJoined && JOIN_TYPES.includes(linkType)));
    }
    return source;
  }

  #linkType(link: XmlElement, allowed: string[]): string {
    const type = link.attributes["link-type"] ?? "inner";
    if (!allowed.includes(type))
      throw invalidFetch(`The link-type here must be one of ${allowed.join(", ")}, not '${type}'.`);
    return type;
  }

  #count(): void {
    if (++this.#conditions > MAX_CONDITIONS) throw tooManyConditions();
  }

  /** Takes a scope that holds the source's row to those that its links and filters make of it. */
  #compile(source: Source): Join {
    const joins = source.links.map((link) => this.#join(source, link));
    const filters = select(source.element, "filter").flatMap(
      (filter) => this.#filter(source, filter, source.slot === 0) ?? [],
    );
    const matches = combine("and", filters);
    return (scope) => joins.reduce((scopes, join) => scopes.flatMap(join), [scope]).filter(matches);
  }

  #join(parent: Source, link: Source): Join {
    const [related, expand] = [this.#related(parent, link), this.#compile(link)];
    return (scope) => {
      const joined = related(scope).flatMap(expand);
      if (link.type === "inner") return joined;
      if (link.type === "outer") return joined.length > 0 ? joined : [scope];
      return joined.slice(0, 1);
    };
  }

  #related(parent: Source, link: Source): Join {
    const from = this.field(link, link.element.attributes.from ?? link.table.primaryId).column;
    if (!link.element.attributes.to)
      throw notSimulated("a <link-entity> without to, whose columns the platform works out");
    const to = this.field(parent, required(link.element, "to"));
    if (kindOf(from) !== kindOf(to.column))
      throw invalidArgument(`'${from.name}' and '${to.column.name}' are not of the same type.`);
    return (scope) =>
      this.org.store
        .where(link.table.name, [from.name], [to.read(scope)])
        .map((row) => Object.assign([...scope], { [link.slot]: row }));
  }

  /** Undefined for a filter with nothing in it, which the platform ignores even under `or`. */
  #filter(source: Source, filter: XmlElement, isRequired: boolean): Predicate | undefined {
    const type = filter.attributes.type ?? "and";
    if (type !== "and" && type !== "or") throw invalidFetch(`A filter's type must be and or or, not '${type}'.`);
    const isFind = flag(filter, "isquickfindfields", false);
    this.isQuickFind ||= isFind && !flag(filter, "overridequickfindrecordlimitenabled", false);
    const predicates = children(filter).flatMap((child) => {
      if (child.name === "filter") return this.#filter(source, child, isRequired && type === "and") ?? [];
      return child.name === "condition"
        ? this.#condition(source, child, isRequired && type === "and", isFind)
        : this.#quantifier(source, child);
    });
    return predicates.length > 0 ? combine(type, predicates) : undefined;
  }

  #quantifier(parent: Source, element: XmlElement): Predicate {
    const link = this.#add(element, this.#linkType(element, FILTER_LINK_TYPES), false);
    const [related, expand] = [this.#related(parent, link), this.#compile(link)];
    return (scope) => {
      const rows = related(scope);
      const isMatched = rows.some((row) => expand(row).length > 0);
      // Despite their names, "not all" is "any", and "all" asks for related rows of which none matches.
      if (link.type === "all") return rows.length > 0 && !isMatched;
      return isMatched !== (link.type === "not any");
    };
  }

  #condition(own: Source, element: XmlElement, isRequired: boolean, isFind: boolean): Predicate {
    this.#count();
    const { entityname, value, valueof } = element.attributes;
    const source = this.named(entityname, own);
    const name = required(element, "attribute");
    const stored = this.field(source, name);
    const operator = required(element, "operator");
    // A quick find view lists lookups and choices among its find columns, and means the text that they show.
    const findsText = isFind && operator === "like" && stored.column.type !== "text";
    const field = findsText ? this.#textOf(stored, name) : stored;
    if (valueof !== undefined) {
      const [column = "", alias] = valueof.split(".").reverse();
      return compareFields(field, operator, this.field(this.named(alias, source), column));
    }
    const listed = children(element).map(({ text }) => text);
    const given = listed.length > 0 || value === undefined ? listed : [value];
    const operands = field.column.type === "entityname" ? this.#tableNames(field, operator, given) : given;
    const condition = { field, operator, operands };
    if (isRequired && !findsText && source.slot === 0 && source.table.columns.has(name)) this.#required.push(condition);
    return compileCondition(this.org, condition);
  }

  /** Unlike OData, FetchXML takes a table by its type code. */
  #tableNames({ table, column }: Field, operator: string, codes: string[]): string[] {
    if (operator.endsWith("null")) return [];
    const names = codes.map((code) => {
      if (!/^\s*\d+\s*$/.test(code)) throw wrongFormat(table, column, code, "System.Int32");
      return this.org.catalog.nameOfTypeCode(Number(code)) ?? this.#unknownCode(code);
    });
    if (!/^(eq|ne|neq|in|not-in)$/.test(operator))
      throw notSimulated(`the operator ${operator} on a table's type code`);
    return names;
  }

  /** A standard code that is not known here belongs to none of the tables. A custom one could be that of any. */
  #unknownCode(code: string): string {
    if (Number(code) < FIRST_CUSTOM_CODE) return code;
    throw notSimulated(`the type code ${code}, which no table of the metadata has as its ObjectTypeCode`);
  }
}
