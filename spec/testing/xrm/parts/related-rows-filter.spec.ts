import { createDataverse, createForm, defineTable } from "xrm-formwright/testing";
import { control, depotFormXml, field } from "../depot-form.js";
import { guid, names } from "../depot-org.js";

describe("The designer's related rows filter", () => {
  const lookup = (target) => ({ type: "lookup", target });
  const metadata = [
    defineTable("fab_clerk", { columns: { fab_depotid: lookup("fab_depot"), fab_townid: lookup("fab_town") } }),
    defineTable("fab_town", { columns: { fab_mayorid: lookup("fab_clerk") } }),
    defineTable("fab_depot", { columns: { fab_headid: lookup("fab_clerk"), fab_townid: lookup("fab_town") } }),
  ];
  const [depot, town, mayor] = [1, 2, 3].map(guid);
  const inTown = { fab_townid: { entityType: "fab_town", id: town } };
  const rows = {
    fab_depot: [{ fab_depotid: depot, ...inTown }],
    fab_town: [{ fab_townid: town, fab_mayorid: { entityType: "fab_clerk", id: mayor } }],
    fab_clerk: [
      { fab_name: "Mayor", fab_clerkid: mayor },
      { fab_name: "Resident", ...inTown },
      { fab_name: "Staff", fab_depotid: { entityType: "fab_depot", id: depot } },
    ],
  };

  async function offered([table, column], DependentAttributeName, DependentAttributeType, { id, others = [] }) {
    const { ManyToOneRelationships } = metadata.find(({ LogicalName }) => LogicalName === table);
    const { SchemaName } = ManyToOneRelationships.find(({ ReferencingAttribute }) => ReferencingAttribute === column);
    const parameters = { FilterRelationshipName: SchemaName, DependentAttributeName, DependentAttributeType };
    const formXml = depotFormXml([control("lookup", "fab_headid", parameters, "fab_headid"), ...others.map(field)]);
    const form = createForm({ org: createDataverse({ metadata, rows }), table: "fab_depot", formXml, id });
    return names(await form.search("fab_headid"));
  }

  it("offers the rows that point at the form's own, and all while that is new", async () => {
    const filter = [["fab_clerk", "fab_depotid"], "fab_clerk.fab_depotid", "fab_depot"];
    expect(await offered(...filter, { id: depot })).toEqual(["Staff"]);
    expect(await offered(...filter, {})).toEqual(["Mayor", "Resident", "Staff"]);
  });

  it("follows a lookup that is not on the form", async () => {
    const filter = [["fab_clerk", "fab_townid"], "fab_depot.fab_townid", "fab_town"];
    expect(await offered(...filter, { id: depot })).toEqual(["Resident"]);
  });

  it("offers the row that a lookup's row points at", async () => {
    const filter = [["fab_town", "fab_mayorid"], "fab_depot.fab_townid", "fab_town"];
    expect(await offered(...filter, { id: depot, others: ["fab_townid"] })).toEqual(["Mayor"]);
  });
});
