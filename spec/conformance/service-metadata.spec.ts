import { defineTable } from "../../src/testing/index.js";
import { id, sampleOrg } from "../testing/dataverse/sample-org.js";
import { readEntityDefinitions, readJson } from "./real-data.js";

describe("createDataverse on real EntityDefinitions", () => {
  const metadata = readEntityDefinitions();
  const byName = new Map(metadata.map((definition) => [definition.LogicalName, definition]));
  const realOrg = (tables = metadata, options = {}) => sampleOrg({ metadata: tables, rows: {}, ...options });

  for (const definition of metadata) {
    const { LogicalName, EntitySetName, PrimaryIdAttribute } = definition;

    it(`creates, reads, updates and deletes a ${LogicalName}, with no other table`, async () => {
      const { send, get } = realOrg([definition]);
      const path = `${EntitySetName}(${id(1)})`;
      expect((await send("PATCH", path, {})).status).toBe(204);
      expect((await get(path, { Prefer: 'odata.include-annotations="*"' })).json[PrimaryIdAttribute]).toBe(id(1));
      expect((await send("PATCH", path, {}, { "If-Match": "*" })).status).toBe(204);
      expect([(await send("DELETE", path)).status, (await get(path)).status]).toEqual([204, 404]);
    });
  }

  it("binds and expands every writable lookup whose target is in the set", async () => {
    let bound = 0;
    for (const { LogicalName, EntitySetName, Attributes, ManyToOneRelationships } of metadata) {
      for (const relationship of ManyToOneRelationships) {
        const name = relationship.ReferencingEntityNavigationPropertyName;
        const column = Attributes.find((attribute) => attribute.LogicalName === relationship.ReferencingAttribute);
        const isOwner = relationship.ReferencedEntity === "owner";
        const target = byName.get(isOwner ? "team" : relationship.ReferencedEntity);
        if (!name || !target || !column?.IsValidForCreate) continue;
        const { send } = realOrg(metadata, {
          rows: { [target.LogicalName]: [{ [target.PrimaryIdAttribute]: id(1) }] },
        });
        const body = { [`${name}@odata.bind`]: `/${target.EntitySetName}(${id(1)})` };
        const { json } = await send("POST", `${EntitySetName}?$expand=${name}`, body, {
          Prefer: "return=representation",
        });
        expect(json[name]?.[isOwner ? "ownerid" : target.PrimaryIdAttribute] ?? json.error)
          .withContext(`${LogicalName}.${name}`)
          .toBe(id(1));
        bound++;
      }
    }
    expect(bound).toBeGreaterThan(100);
  });

  it("writes an e-mail's owner and parties, for which the set has no relationship and no table", async () => {
    const { org, send } = realOrg(metadata, { rows: { contact: [{ contactid: id(1) }] }, user: { teams: [id(2)] } });
    await send("POST", "emails", {
      "ownerid@odata.bind": `/teams(${id(2)})`,
      email_activity_parties: [{ participationtypemask: 2, "partyid_contact@odata.bind": `/contacts(${id(1)})` }],
    });
    const [email] = org.rows("email");
    expect([email.ownerid.id, email.to]).toEqual([id(2), [{ entityType: "contact", id: id(1) }]]);
  });

  it("keeps stageid a plain GUID, which its navigation property can bind", async () => {
    const { send, get } = realOrg([byName.get("account"), defineTable("processstage")], {
      rows: { processstage: [{ processstageid: id(1) }] },
    });
    await send("PATCH", `accounts(${id(2)})`, { "stageid_processstage@odata.bind": `/processstages(${id(1)})` });
    const { json } = await get(`accounts(${id(2)})?$select=stageid&$expand=stageid_processstage`);
    expect([json.stageid, json.stageid_processstage.processstageid]).toEqual([id(1), id(1)]);
    expect((await get("accounts?$select=_stageid_value")).status).toBe(400);
  });

  it("gives back an untrimmed reply, and lets each of its properties be selected", async () => {
    const { "@odata.context": _, ...real } = readJson("metadata/entity-definition-untrimmed-v9.0.json");
    const { get } = realOrg([real]);
    const path = `EntityDefinitions(LogicalName='${real.LogicalName}')`;
    const collections = ["Attributes", "ManyToOneRelationships", "OneToManyRelationships", "ManyToManyRelationships"];
    expect((await get(`${path}?$expand=${collections}`)).json).toEqual({
      "@odata.context": jasmine.any(String),
      ...real,
    });

    const selections = [
      [path, real],
      ...real.Attributes.map((attribute) => [
        `${path}/Attributes/${attribute["@odata.type"]?.slice(1) ?? ""}`,
        attribute,
      ]),
      ...collections.slice(1).flatMap((name) => real[name].map((relationship) => [`${path}/${name}`, relationship])),
    ];
    for (const [url, item] of selections) {
      const names = Object.keys(item).filter((name) => !name.startsWith("@"));
      expect((await get(`${url}?$select=${names}`)).json.error).toBeUndefined();
    }
  });
});
