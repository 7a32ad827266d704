import { runInNewContext } from "node:vm";
import { callAction, callFunction, downloadFile, toFetchFilter, uploadFile } from "xrm-formwright";
import { ito, kite, setUp } from "../../support/organisation.js";

// A form's scripts run in a frame of their own, so what `getValue()` returns can have another frame's classes.
describe("a value from another frame", () => {
  const day = () => runInNewContext("new Date(1990, 2, 9)");

  it("is written and compared as a date or a row", async () => {
    const { api, stored } = setUp();
    const parentcustomerid = runInNewContext(`[${JSON.stringify(kite)}]`);
    await api.update("contact", ito.id, { birthdate: day(), parentcustomerid });
    expect(stored(ito).birthdate).toBe("1990-03-09");
    expect((await api.count("contact", { where: { birthdate: day(), parentcustomerid } })).count).toBe(1);
    expect(toFetchFilter({ createdon: day() })).toContain(day().toISOString());
  });

  it("is an operation's parameter", async () => {
    const echo = { fab_Echo: () => ({}) };
    const { api, last, lastPath } = setUp({ org: { actions: { fab_Set: () => {} }, functions: echo } });
    await callAction(api, "fab_Set", { Day: day() });
    expect(last().body).toEqual({ Day: day().toISOString() });
    await callFunction(api, "fab_Echo", { Day: day() });
    expect(lastPath()).toBe(`fab_Echo(Day=@p0)?@p0=${day().toISOString()}`);
  });

  it("is uploaded as a file", async () => {
    const { api } = setUp();
    const file = new File(["Signed"], "a.txt");
    const foreign = { name: file.name, size: file.size, slice: (start, end) => file.slice(start, end) };
    await uploadFile(api, ito, "fab_contract", foreign);
    expect(new TextDecoder().decode((await downloadFile(api, ito, "fab_contract")).bytes)).toBe("Signed");
  });
});
