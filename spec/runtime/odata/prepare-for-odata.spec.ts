import { EntityReference, isODataFormattable, prepareForOData } from "xrm-formwright";
import { braced, guid } from "../../support/organisation.js";

const id = guid(0xab);
const contact = new EntityReference("contacts", braced(id));

describe("EntityReference", () => {
  it("keeps what it was given, and formats a bare lower-case id", () => {
    expect({ ...contact }).toEqual({ collectionName: "contacts", id: braced(id) });
    expect(contact.toODataFormat()).toBe(`/contacts(${id})`);
    expect(contact.getODataPropertyName("primarycontactid")).toBe("primarycontactid@odata.bind");
  });

  it("is told from anything else by a true boolean", () => {
    expect(isODataFormattable(contact)).toBe(true);
    const others = [null, undefined, 0, "", "text", [], {}, new Date(), { toODataFormat() {} }, { toODataFormat: 1 }];
    expect(others.map(isODataFormattable)).toEqual(others.map(() => false));
  });
});

describe("prepareForOData", () => {
  it("rewrites references at any depth, and leaves the input alone", () => {
    const party = Object.freeze({ participationtypemask: 2, partyid_contact: contact });
    const data = Object.freeze({ owner: contact, child: Object.freeze({ parties: Object.freeze([party]) }) });
    expect(prepareForOData(data)).toEqual({
      "owner@odata.bind": `/contacts(${id})`,
      child: { parties: [{ participationtypemask: 2, "partyid_contact@odata.bind": `/contacts(${id})` }] },
    });
  });

  it("makes one bind of an array of references, beside rows to insert", () => {
    expect(prepareForOData({ staff: [contact, { lastname: "Ito" }, contact] })).toEqual({
      "staff@odata.bind": [`/contacts(${id})`, `/contacts(${id})`],
      staff: [{ lastname: "Ito" }],
    });
  });

  it("keeps dates, null and arrays of primitives", () => {
    const data = { on: new Date(5), fax: null, tags: [1, 2], none: [] };
    expect(prepareForOData(data)).toEqual(data);
    expect(prepareForOData(data)).not.toBe(data);
  });

  it("does not add a second suffix to a key that has one", () => {
    expect(prepareForOData({ "owner@odata.bind": contact })).toEqual({ "owner@odata.bind": `/contacts(${id})` });
  });

  it("takes a user's own formattable", () => {
    const code = { toODataFormat: () => "/accounts(code='K')", getODataPropertyName: (name) => `${name}@odata.bind` };
    expect(prepareForOData({ parent: code })).toEqual({ "parent@odata.bind": "/accounts(code='K')" });
  });

  it("names the property of an id that is not a GUID", () => {
    const data = { tasks: [{ owner: new EntityReference("teams", "7") }] };
    expect(() => prepareForOData(data)).toThrowError(/^tasks\[0\]\.owner: .*"7" is not a GUID/);
  });

  it("names the property of a cycle, and takes an object that only occurs twice", () => {
    const shared = { name: "x" };
    expect(prepareForOData({ a: shared, b: shared })).toEqual({ a: shared, b: shared });
    const data = { child: { list: [] } };
    data.child.list.push(data);
    expect(() => prepareForOData(data)).toThrowError("child.list[0] contains itself");
  });
});
