import { callAction, prepareForOData, request, toFetchFilter } from "xrm-formwright";
import { ito, setUp } from "../../support/organisation.js";

class Person {
  #name;
  constructor(name) {
    this.#name = name;
  }
  get lastname() {
    return this.#name;
  }
  rename(name) {
    this.#name = name;
  }
}

/** It has a field too, and getters that are no data. */
class Caller extends Person {
  fax = "7";
  get twin() {
    return new Caller("Twin");
  }
  get broken() {
    throw new Error("Not loaded");
  }
}

describe("data in a class's getters", () => {
  async function bodyOf(call) {
    const { api, org } = setUp();
    await call(api).catch(() => {});
    return org.requests.findLast(({ method }) => method !== "GET").body;
  }

  it("is written, as it was at the call", async () => {
    const { api } = setUp();
    const person = new Person("Abe");
    const created = api.create("contact", person);
    person.rename("Oda");
    await api.update("contact", ito.id, person);
    const rows = await Promise.all([await created, ito].map(({ id }) => api.get("contact", id)));
    expect(rows.map(({ lastname }) => lastname)).toEqual(["Abe", "Oda"]);
  });

  it("counts beside fields only where it names a column", async () => {
    const wanted = { fax: "7", lastname: "Abe" };
    expect(await bodyOf((api) => api.create("contact", new Caller("Abe")))).toEqual(wanted);
    expect(await bodyOf((api) => api.update("contact", ito.id, new Caller("Abe")))).toEqual(wanted);
    expect(prepareForOData(new Caller("Abe"))).toEqual({ fax: "7" });
  });

  it("is refused if the table has no such column", async () => {
    await expectAsync(setUp().api.create("account", new Person("Abe"))).toBeRejectedWithError(/no column.*lastname/);
  });

  it("is read in wire form and in an operation's parameters, at any depth", async () => {
    const [body, wanted] = [{ Inner: [new Person("Abe")] }, { Inner: [{ lastname: "Abe" }] }];
    expect(prepareForOData(body)).toEqual(wanted);
    expect(prepareForOData(Object.create({ fax: "7" }))).toEqual({ fax: "7" });
    expect(await bodyOf((api) => request(api, { method: "POST", path: "fab_Go", body }))).toEqual(wanted);
    expect(await bodyOf((api) => callAction(api, "fab_Go", body))).toEqual(wanted);
    expect(await bodyOf((api) => callAction(api, "fab_Go", new Person("Abe")))).toEqual({ lastname: "Abe" });
    const Target = Object.assign(new Person("Abe"), { entityType: "contact", id: ito.id });
    expect((await bodyOf((api) => callAction(api, "fab_Go", { Target }))).Target.lastname).toBe("Abe");
  });

  it("is taken from toJSON where nothing else shows it", async () => {
    class Sealed {
      toJSON() {
        return { lastname: "Abe" };
      }
    }
    expect(await bodyOf((api) => api.create("contact", new Sealed()))).toEqual({ lastname: "Abe" });
    expect(prepareForOData(new Sealed())).toEqual({ lastname: "Abe" });
  });

  it("restricts a query", async () => {
    expect(await setUp().api.list("contact", { where: new Person("Nobody") })).toEqual([]);
    expect(toFetchFilter(new Person("Abe"))).toBe(toFetchFilter({ lastname: "Abe" }));
  });
});
