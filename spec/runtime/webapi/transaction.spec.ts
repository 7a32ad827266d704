import { transaction } from "xrm-formwright";
import { useFakeClock } from "../../support/clock.js";
import { failureOf, guid, ito, oneil, setUp, south, surnames } from "../../support/organisation.js";

const creates = (count) => surnames(count).map((data) => ({ type: "create", table: "contact", data }));

describe("transaction", () => {
  const clock = useFakeClock();

  it("lets later writes refer to rows created earlier", async () => {
    const { api, sent, stored } = setUp();
    const [account, contact, updated, ...rest] = await transaction(api, (changes) => {
      const account = changes.create("account", { name: "Wren" });
      const contact = changes.create("contact", { lastname: "Kim", parentcustomerid: account });
      changes.update("account", account.id, { primarycontactid: contact });
      changes.associate(south, "fab_Clients", account);
      changes.delete("contact", oneil.id);
      changes.upsert("contact", { emailaddress1: "ito@example.org" }, { fax: "1" });
    });
    expect(sent().length).toBe(1);
    expect(sent()[0].parts[1].body["parentcustomerid_account@odata.bind"]).toBe("$1");
    expect([updated, ...rest]).toEqual([account, undefined, undefined, { entityType: "contact", id: ito.id }]);
    expect([stored(contact).parentcustomerid.id, stored(account).primarycontactid.id]).toEqual([
      account.id,
      contact.id,
    ]);
  });

  for (const failedChangeSetIsWrapped of [true, false]) {
    it(`saves nothing when one fails, and says which (wrapped: ${failedChangeSetIsWrapped})`, async () => {
      const { api, stored } = setUp({ org: { assume: { failedChangeSetIsWrapped } } });
      const error = await failureOf(
        transaction(api, (changes) => {
          changes.update("contact", ito.id, { fax: "1" });
          changes.update("contact", guid(9), { fax: "1" });
        }),
      );
      expect([error.status, error.code, error.operationIndex, error.method]).toEqual([404, "0x80040217", 1, "PATCH"]);
      expect(error.message).toMatch(/^Operation 2 of 2 \(update contact\): .*Does Not Exist/);
      expect(stored(ito).fax).toBeNull();
    });
  }

  it("refuses a wrong operation, a forward reference and more than 1,000 before sending", async () => {
    const { api, sent } = setUp();
    const wrong = (data) => transaction(api, [...creates(1), { type: "create", table: "contact", data }]);
    await expectAsync(wrong({ lastnam: "x" })).toBeRejectedWithError(/^Operation 2 of 2 .*no column "lastnam"/);
    await expectAsync(wrong({ parentcustomerid: { entityType: "contact", id: "$2" } })).toBeRejectedWithError(
      /not a GUID/,
    );
    await expectAsync(transaction(api, creates(1001))).toBeRejectedWithError(/at most 1000 operations, not 1001/);
    expect(await transaction(api, [])).toEqual([]);
    expect(sent()).toEqual([]);
    expect((await transaction(api, creates(1000))).length).toBe(1000);
  });

  it("is sent again whole after a 429 inside it, and not after a lost reply", async () => {
    const { api, org } = setUp();
    org.failNext({ status: 429, retryAfter: 3 }, (request) => request.body?.lastname === "N1001");
    await clock.finish(transaction(api, creates(3)));
    expect([org.rows("contact").length, clock.now()]).toEqual([5, 3000]);
    org.failNext({ connectionLost: "after" });
    expect((await failureOf(clock.finish(transaction(api, creates(3))))).outcomeUnknown).toBeTrue();
    expect(org.rows("contact").length).toBe(8);
  });

  it("refuses a new row of another transaction, of another table, or as text", async () => {
    const { api, sent } = setUp();
    let stale;
    await transaction(api, (changes) => void (stale = changes.create("account", {})));
    for (const [write, message] of [
      [(changes) => changes.create("contact", { parentcustomerid: stale }), /cannot be used outside it/],
      [(changes) => changes.create("contact", { "parentcustomerid_account@odata.bind": stale.id }), /outside it/],
      [(changes) => changes.delete("account", stale.id), /outside it/],
      [(changes, own) => changes.update("contact", own.id, {}), /is a row of account, not of contact/],
      [(changes, own) => changes.create("contact", { fab_depotid: own.id }), /not of fab_depot/],
      [(changes, own) => changes.create("contact", { fax: `See ${own.id}` }), /not known yet/],
      [(changes) => changes.create("contact", {}, { select: ["fax"] }), /takes no "select"/],
    ]) {
      const writes = (changes) => write(changes, changes.create("account", {}));
      await expectAsync(transaction(api, writes)).toBeRejectedWithError(message);
    }
    await expectAsync(api.update("account", stale.id, {})).toBeRejectedWithError(/outside it/);
    expect(sent().length).toBe(1);
  });

  it("takes a new row in a bind in wire form", async () => {
    const { api, stored } = setUp();
    const [account, contact] = await transaction(api, (changes) => {
      changes.create("contact", { "parentcustomerid_account@odata.bind": changes.create("account", {}).id });
    });
    expect(stored(contact).parentcustomerid.id).toBe(account.id);
  });

  it("drops no write that comes late, or is returned", async () => {
    const { api } = setUp();
    let kept;
    const later = (changes) =>
      [1, 2].map(async () => (kept = await Promise.resolve(changes).then().then()).create("account", {}));
    expect((await transaction(api, later)).length).toBe(2);
    expect(() => kept.create("account", {})).toThrowError(/has returned/);
    await expectAsync(transaction(api, () => creates(2))).toBeRejectedWithError(/Give a list of writes as it is/);
    await expectAsync(transaction(api, creates(1)[0])).toBeRejectedWithError(/takes a function, or an array/);
  });

  it("gives each part the headers of the options", async () => {
    const { api, org, last } = setUp();
    await transaction(api, creates(1), { impersonate: org.user });
    expect(last().parts[0].headers.mscrmcallerid).toBe(org.user.id);
  });
});
