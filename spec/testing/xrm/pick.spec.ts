import { createDataverse, createForm, defineTable } from "../../../src/testing/index.js";

describe("Picking in a mock form's lookup", () => {
  it("reaches a row behind the first page, and not one that a filter excludes", async () => {
    const metadata = [
      defineTable("account"),
      defineTable("contact", { columns: { fab_accountid: { type: "lookup", target: "account" } } }),
    ];
    const account = Array.from({ length: 5003 }, (_, number) => ({ name: `N${1000 + number}` }));
    const form = createForm({
      org: createDataverse({ metadata, rows: { account } }),
      table: "contact",
      columns: ["fab_accountid"],
    });
    const control = form.formContext.getControl("fab_accountid");
    control.addPreSearch(() =>
      control.addCustomFilter('<filter><condition attribute="name" operator="ne" value="N6001"/></filter>'),
    );
    await form.pick("fab_accountid", "N6002");
    expect(control.getAttribute().getValue()[0].name).toBe("N6002");
    await expectAsync(form.pick("fab_accountid", "N6001")).toBeRejectedWithError(/N6001/);
  });
});
