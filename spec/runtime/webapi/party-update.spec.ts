import { bulk, transaction } from "xrm-formwright";
import { failureOf, ito, kite, oneil, setUp } from "../../support/organisation.js";

for (const partiesReplaceAllRoles of [true, false]) {
  describe(`updating parties (a write replaces all lists: ${partiesReplaceAllRoles})`, () => {
    async function open() {
      const { api, sent } = setUp({ org: { assume: { partiesReplaceAllRoles } } });
      const { id } = await api.create("email", { to: [ito], cc: [oneil, "kim@example.org"] });
      const lists = async () => {
        const { to, cc, bcc } = await api.get("email", id, { select: ["to", "cc", "bcc"] });
        return { to, cc, bcc };
      };
      const updates = [{ to: [kite] }, { bcc: [ito] }].map((data) => ({ type: "update", table: "email", id, data }));
      return { api, sent, id, lists, updates };
    }

    it("keeps the lists that it leaves out", async () => {
      const { api, sent, id, lists } = await open();
      await api.update("email", id, { to: [kite], bcc: [] });
      expect(sent().map(({ method }) => method)).toEqual(["POST", "GET", "PATCH"]);
      expect(await lists()).toEqual({ to: [kite], cc: [oneil, "kim@example.org"], bcc: [] });
    });

    for (const data of [{ cc: [] }, { cc: null }, { from: [], to: [ito], cc: [], bcc: [] }]) {
      it(`empties a list by ${JSON.stringify(data).slice(0, 12)}, or says that the service did not`, async () => {
        const { api, id, lists } = await open();
        const error = await api.update("email", id, data).then(
          () => undefined,
          ({ message }) => message,
        );
        expect([error, (await lists()).cc.length]).toEqual(
          partiesReplaceAllRoles ? [undefined, 0] : ["The email was saved, but the service did not empty cc", 2],
        );
      });
    }

    it("fails sooner than undo an earlier write of the same bulk", async () => {
      const { api, lists, updates } = await open();
      const { done, failed } = await bulk(api, updates);
      expect([done, failed[0].index, failed[0].error.status, (await lists()).to]).toEqual([1, 1, 412, [kite]]);
    });

    it("fails sooner than undo an earlier write of the same transaction", async () => {
      const { api, lists, updates } = await open();
      const error = await failureOf(transaction(api, updates));
      expect([error.operationIndex, error.status, (await lists()).to]).toEqual([1, 412, [ito]]);
    });

    it("refuses some of the lists of a row that the same transaction creates", async () => {
      const { api } = await open();
      const writes = (changes) => changes.update("email", changes.create("email", { to: [ito] }).id, { cc: [kite] });
      await expectAsync(transaction(api, writes)).toBeRejectedWithError(/its parties in the create/);
    });
  });
}
