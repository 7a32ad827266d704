import { createClient } from "xrm-formwright";
import { createDataverse } from "xrm-formwright/testing";
import { guid } from "../support/organisation.js";
import { readEntityDefinitions, readText } from "./real-data.js";

const definitions = readEntityDefinitions();
const setOf = (name) => definitions.find((table) => table.LogicalName === name)?.EntitySetName ?? `${name}_set`;

/** The real definitions behind the metadata queries. A table that the data lacks gets a made-up entity set. */
function recordingClient() {
  const org = createDataverse({ metadata: definitions });
  const writes = [];
  const fetch = async (url, init) => {
    const [, name] = /\$filter=LogicalName eq '(\w+)'/.exec(decodeURIComponent(url)) ?? [];
    if (name)
      return Response.json({ value: [{ LogicalName: name, EntitySetName: setOf(name), PrimaryIdAttribute: "id" }] });
    if (init.method === "GET") return org.fetch(url, init);
    writes.push({ url, body: JSON.parse(init.body) });
    return new Response(null, { status: 204, headers: { "OData-EntityId": `${url}(${guid(1)})` } });
  };
  const api = createClient({ url: org.url, fetch });
  return async (table, data) => (await api.create(table, data)) && writes.at(-1);
}

describe("the client on the real metadata", () => {
  it("binds every writable lookup to the name that its metadata gives", async () => {
    const write = recordingClient();
    const [counts, columns, wrong] = [{ listed: 0, owner: 0, other: 0, irregular: 0 }, new Set(), []];
    for (const { LogicalName: table, EntitySetName, Attributes, ManyToOneRelationships } of definitions) {
      for (const {
        LogicalName: column,
        AttributeType: type,
        Targets,
        IsValidForCreate,
        IsValidForUpdate,
      } of Attributes) {
        if (!/^(Lookup|Customer|Owner)$/.test(type) || !(IsValidForCreate || IsValidForUpdate)) continue;
        columns.add(`${table}.${column}`);
        const relationships = ManyToOneRelationships.filter((item) => item.ReferencingAttribute === column);
        for (const target of new Set([
          ...Targets,
          ...(Targets.length ? [] : relationships.map((item) => item.ReferencedEntity)),
        ])) {
          const listed = relationships.find((item) => item.ReferencedEntity === target);
          const name = (listed ?? relationships[0])?.ReferencingEntityNavigationPropertyName ?? "ownerid";
          counts[listed ? "listed" : type === "Owner" ? "owner" : "other"]++;
          if (name !== column && name !== `${column}_${target}`) counts.irregular++;

          const { url, body } = await write(table, { [column]: { entityType: target, id: guid(2) } }).catch((body) => ({
            url: "",
            body: body.message,
          }));
          const expected = { [`${name}@odata.bind`]: `/${setOf(target)}(${guid(2)})` };
          if (!url.endsWith(`/${EntitySetName}`) || JSON.stringify(body) !== JSON.stringify(expected))
            wrong.push([table, column, target, body]);
        }
      }
    }
    const total = counts.listed + counts.owner + counts.other;
    console.log(
      `\n${total - wrong.length} of ${total} targets of ${columns.size} writable lookups bind rightly:`,
      counts,
    );
    expect(wrong).toEqual([]);
    expect(counts.irregular).toBeGreaterThan(0);
  });

  it("writes dates by behaviour, and an email's owner and parties", async () => {
    const write = recordingClient();
    const date = new Date(2031, 2, 9, 23);
    expect((await write("opportunity", { estimatedclosedate: date })).body).toEqual({
      estimatedclosedate: "2031-03-09",
    });
    expect((await write("contact", { birthdate: date })).body).toEqual({ birthdate: date.toISOString() });
    const user = { entityType: "systemuser", id: guid(2) };
    expect((await write("email", { ownerid: user, from: [user] })).body).toEqual({
      "ownerid@odata.bind": `/systemusers(${user.id})`,
      email_activity_parties: [
        { participationtypemask: 1, "partyid_systemuser@odata.bind": `/systemusers(${user.id})` },
      ],
    });
  });

  it("is right that every party is bound by partyid and its table", () => {
    const [party] = /<EntityType Name="activityparty"[^]*?<\/EntityType>/.exec(readText("metadata/csdl-v8.2.xml"));
    const properties = [
      ...party.matchAll(
        /<NavigationProperty Name="(\w+)" Type="mscrm\.(\w+)"[^>]*>\s*<ReferentialConstraint Property="_partyid_value"/g,
      ),
    ];
    expect(properties.length).toBeGreaterThan(0);
    expect(properties.map((match) => match[1])).toEqual(properties.map((match) => `partyid_${match[2]}`));
  });
});
