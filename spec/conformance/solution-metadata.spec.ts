import { readModel } from "../../src/project/sources/read-model.js";
import { STANDARD_NAMES } from "../../src/project/tables/standard/standard-tables.js";
import { dataPath, listFiles, readEntityDefinitions, readJson, readText } from "./real-data.js";

const read = (solution) =>
  readModel({ sources: [dataPath("solutions", solution)], metadata: dataPath("no such folder"), forms: [] }).metadata;

const plain = (value) => (Array.isArray(value) ? value.toSorted().join() : (value?.Value ?? value));

/** Compares `properties` of the items that both sides have, and counts them. */
function compare(label, ours, theirs, keyOf, properties) {
  const real = new Map(theirs.map((item) => [keyOf(item), item]));
  const pairs = ours.filter((item) => real.has(keyOf(item))).map((item) => [item, real.get(keyOf(item))]);
  const differences = pairs.flatMap(([mine, other]) =>
    properties
      .filter((property) => other[property] !== undefined && plain(mine[property]) !== plain(other[property]))
      .map(
        (property) =>
          `${label}${keyOf(mine)} ${property}: ${plain(mine[property])}, and really ${plain(other[property])}`,
      ),
  );
  const [onlyOurs, onlyTheirs] = [
    ours.map(keyOf).filter((key) => !real.has(key)),
    [...real.keys()].filter((key) => !ours.some((item) => keyOf(item) === key)),
  ].map((keys) => keys.map((key) => label + key));
  return { count: pairs.length, differences, onlyOurs, onlyTheirs };
}

const nameOf = ({ LogicalName }) => LogicalName;

/** Compares one list, such as the columns, of each table that both sides have. */
function compareWithin(ours, theirs, listOf, keyOf, properties) {
  const results = theirs.flatMap((real) =>
    ours
      .filter((table) => nameOf(table) === nameOf(real))
      .map((table) => compare(`${nameOf(real)}.`, listOf(table), listOf(real), keyOf, properties)),
  );
  const all = (key) => results.flatMap((result) => result[key]);
  return {
    count: all("count").reduce((sum, count) => sum + count, 0),
    differences: all("differences"),
    onlyOurs: all("onlyOurs"),
    onlyTheirs: all("onlyTheirs"),
  };
}

const TABLE = ["EntitySetName", "PrimaryIdAttribute", "PrimaryNameAttribute", "OwnershipType", "IsActivity"];
const columnsOf = ({ Attributes }) => Attributes.filter(({ AttributeOf }) => !AttributeOf);
const lookupsOf = ({ ManyToOneRelationships }) => ManyToOneRelationships;
const linkOf = ({ ReferencingAttribute, ReferencedEntity }) => `${ReferencingAttribute} to ${ReferencedEntity}`;
const NAVIGATION = ["ReferencingEntityNavigationPropertyName", "ReferencedAttribute"];
const COLLECTION = ["ReferencedEntityNavigationPropertyName"];
const TYPE = ["AttributeType", "AttributeTypeName", "DateTimeBehavior"];

/** The platform's own relationships are in no solution, so their collections are left without a name. */
const withCollections = (table) =>
  lookupsOf(table).filter((item) => item.ReferencedEntityNavigationPropertyName !== null);

describe("What is read from architecture-review, beside the service's own metadata,", () => {
  const folder = "solutions/architecture-review/entity-definitions";
  let ours, theirs;

  beforeAll(() => {
    ours = read("architecture-review");
    theirs = listFiles(folder, ".json").map((file) => readJson(folder, file));
  });

  it("has the same entity sets, primary columns and ownership", () => {
    const { count, differences } = compare("", ours, theirs, nameOf, TABLE);
    expect([count, differences]).toEqual([20, []]);
  });

  it("has the same columns, with the same types, date behaviours, targets and limits", () => {
    const properties = [...TYPE, "Targets", "MaxLength", "IsValidForCreate", "IsValidForUpdate"];
    expect(compareWithin(ours, theirs, columnsOf, nameOf, properties)).toEqual({
      count: 521,
      differences: [],
      onlyOurs: [],
      onlyTheirs: [],
    });
  });

  it("has the same navigation properties", () => {
    expect(compareWithin(ours, theirs, lookupsOf, linkOf, NAVIGATION)).toEqual({
      count: 186,
      differences: [],
      onlyOurs: [],
      // The service keeps a file in a table of its own. A file column is no lookup, and no solution relates it.
      onlyTheirs: ["cat_review.cat_msappfile to fileattachment", "cat_review.cat_powerappstracefile to fileattachment"],
    });
  });

  it("has the same collections, but for the two on each table that the solution does not name", () => {
    const { count, differences } = compareWithin(ours, theirs, withCollections, linkOf, COLLECTION);
    expect([count, differences]).toEqual([186 - 2 * 20, []]);
  });
});

describe("The standard tables, beside a real organisation's,", () => {
  let ours, theirs;

  beforeAll(() => {
    // This solution has no tables.
    ours = read("record-count-unmanaged");
    theirs = readEntityDefinitions().filter((table) => STANDARD_NAMES.includes(nameOf(table)));
  });

  it("have the same entity sets, primary columns and ownership", () => {
    const { count, differences } = compare("", ours, theirs, nameOf, TABLE);
    expect([count, differences]).toEqual([7, []]);
  });

  // Lengths and the targets of an activity's lookups differ from one organisation to the next.
  it("have only real columns, of the real types", () => {
    const { count, differences, onlyOurs } = compareWithin(ours, theirs, columnsOf, nameOf, TYPE);
    expect([count, onlyOurs]).toEqual([296, []]);
    // Microsoft's table reference has these as DateOnly. An older organisation keeps the behaviour that it began with.
    expect(differences).toEqual([
      "contact.birthdate DateTimeBehavior: DateOnly, and really UserLocal",
      "contact.anniversary DateTimeBehavior: DateOnly, and really UserLocal",
    ]);
  });

  it("have the same navigation properties and collections", () => {
    const { count, differences, onlyOurs } = compareWithin(ours, theirs, lookupsOf, linkOf, NAVIGATION);
    expect([count, differences]).toEqual([53, []]);
    // The service lists the owner of an activity with activitypointer.
    expect(onlyOurs).toEqual(["email.ownerid to owner", "task.ownerid to owner"]);
    expect(compareWithin(ours, theirs, withCollections, linkOf, COLLECTION).differences).toEqual([]);
  });

  it("have the entity sets, columns and navigation properties of another organisation's $metadata", () => {
    const csdl = readText("metadata/csdl-v8.2.xml");
    const typeOf = (name) => new RegExp(`<EntityType Name="${name}".*?</EntityType>`, "s").exec(csdl)?.[0];
    const tables = ours.filter((table) => typeOf(nameOf(table)));
    const unknown = tables.flatMap((table) => {
      const name = nameOf(table);
      const declared = typeOf(name) + (table.IsActivity ? typeOf("activitypointer") : "");
      const properties = [
        ...columnsOf(table)
          .filter((column) => !column.Targets)
          .map(nameOf),
        ...lookupsOf(table).map((item) => item.ReferencingEntityNavigationPropertyName),
      ];
      const hasSet = csdl.includes(`EntitySet Name="${table.EntitySetName}"`);
      return [
        ...(hasSet ? [] : [table.EntitySetName]),
        ...properties
          .filter((property) => !declared.includes(`Property Name="${property}"`))
          .map((property) => `${name}.${property}`),
      ];
    });
    expect(tables.length).toBeGreaterThan(12);
    expect(unknown).toEqual([
      // Version 8.2 has only the `ownerid` that activities inherit. The organisation in memory takes both names.
      "appointment.ownerid_appointment",
      "email.ownerid_email",
      "phonecall.ownerid_phonecall",
      // It has these two as columns, and cannot expand them.
      "queue.owninguser",
      "queue.owningteam",
      "task.ownerid_task",
      // This came later.
      "team.azureactivedirectoryobjectid",
    ]);
  });
});
