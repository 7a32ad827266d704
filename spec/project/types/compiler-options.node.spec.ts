import { compileWithDepots } from "./depots.js";

describe("Generated types", () => {
  for (const options of [{ strict: false }, { exactOptionalPropertyTypes: true }]) {
    it(`work in a project with ${JSON.stringify(options)}`, () => {
      const { accepts, refuses } = compileWithDepots(options);
      accepts(`
        api.create("account", { fab_days: [1], fab_customerid: formContext.data.entity.getEntityReference() });
        api.list("account", { where: { fab_days: { containValues: [1] }, ownerid: typeOf<Xrm.LookupValue[]>() } });
        fw.setValue(form, "fab_days", form.getAttribute("fab_days").getValue());
        fw.setValue(form, "ownerid", typeOf<Xrm.LookupValue[]>());
      `);
      refuses([`api.create("account", { ownerid: depot });`, `'"fab_depot"' is not assignable`]);
    });
  }
});
