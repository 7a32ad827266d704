import { isGuid, toGuid } from "../../../src/runtime/odata/guid.js";

const ID = "0a1b2c3d-0000-4000-8000-00000000000f";

describe("an id", () => {
  it("loses the braces and capitals that a form gives it", () => {
    expect(toGuid(`{${ID.toUpperCase()}}`, "contact")).toBe(ID);
  });

  for (const id of ["", `{${ID}`, `${ID})/x`, `${ID}\n`, null, 7]) {
    it(`cannot be ${JSON.stringify(id)}`, () => {
      expect(isGuid(id)).toBeFalse();
      expect(() => toGuid(id, "contact")).toThrowError(/^contact: .* is not a GUID$/);
    });
  }
});
