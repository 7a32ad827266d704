import { account, id, sampleOrg } from "./sample-org.js";

describe("createDataverse, operations", () => {
  let org, send, get, row;
  beforeEach(() => ({ org, send, get, row } = sampleOrg()));

  it("passes a function its parameters", async () => {
    org.addFunction("fab_Echo", ({ parameters }) => parameters);
    const aliases = `@a='O''Neil'&@b={'@odata.id':'contacts(${id(11)})'}&@c=Microsoft.Dynamics.CRM.Kind'All'`;
    const { "@odata.context": context, ...echoed } = (
      await get(`fab_Echo(A=@a,B=@b,C=@c,D=2.5,E=true,F=@unset)?${aliases}`)
    ).json;
    expect(context).toMatch(/#Microsoft\.Dynamics\.CRM\.fab_EchoResponse$/);
    expect(echoed).toEqual({
      A: "O'Neil",
      B: { "@odata.id": `contacts(${id(11)})` },
      C: "All",
      D: 2.5,
      E: true,
      F: null,
    });
  });

  it("runs a bound action, under its namespace and on its table alone", async () => {
    const handler = jasmine
      .createSpy()
      .and.callFake((call) => call.update("account", call.target.id, { fax: call.parameters.Fax }));
    org.addAction("fab_Fax", { boundTo: "account", handler });
    const post = async (path) => (await send("POST", path, { Fax: "9" })).status;
    expect(await post(`accounts(${id(1)})/Microsoft.Dynamics.CRM.fab_Fax`)).toBe(204);
    expect(handler).toHaveBeenCalledOnceWith(
      jasmine.objectContaining({ target: account(1), row: jasmine.objectContaining({ fax: "1" }) }),
    );
    expect(row("account", 1).fax).toBe("9");
    for (const path of [
      "fab_Fax",
      `accounts(${id(1)})/fab_Fax`,
      "accounts/Microsoft.Dynamics.CRM.fab_Fax",
      `contacts(${id(11)})/Microsoft.Dynamics.CRM.fab_Fax`,
    ]) {
      expect(await post(path))
        .withContext(path)
        .toBe(404);
    }
    expect((await get(`accounts(${id(1)})/Microsoft.Dynamics.CRM.fab_Fax`)).status).toBe(405);
  });

  it("undoes the writes of a handler that refuses or throws", async () => {
    org.addAction("fab_Try", (call) => {
      call.create("account", {});
      call.delete("contact", id(11));
      if (call.parameters.Throw) throw new Error("a slip in the test");
      call.refuse("Not today.");
    });
    expect((await send("POST", "fab_Try")).json).toEqual({ error: { code: "0x80040265", message: "Not today." } });
    await expectAsync(send("POST", "fab_Try", { Throw: true })).toBeRejectedWithError("a slip in the test");
    expect([org.rows("account").length, org.rows("contact")[0].lastname]).toEqual([3, "Ito"]);
  });

  it("refuses an async handler", async () => {
    org.addAction("fab_Slow", async () => {});
    await expectAsync(send("POST", "fab_Slow")).toBeRejectedWithError(/must not be async/);
  });
});
