import { createClient, getRelated } from "xrm-formwright";
import { deferred, useFakeClock } from "../../../support/clock.js";
import { kite, lark, openOrder, phoneOfAccount, ruled } from "../../../support/orders.js";

const copied = { columns: { fab_phone: { value: phoneOfAccount } } };
const error = async ({ related }) => (await related("fab_accountid", ["creditonhold"]))?.creditonhold && "On hold";
const checked = { columns: { fab_accountid: { error } } };

describe("An async rule", () => {
  it("drops an answer that a newer run has overtaken", async () => {
    const signals = [];
    const value = (context) => (signals.push(context.signal), phoneOfAccount(context));
    const order = await ruled({ columns: { fab_phone: { value } } });
    const slow = order.org.hold("accounts");
    await order.form.change("fab_accountid", kite);
    await order.form.change("fab_accountid", lark);
    slow.release();
    await order.form.settled();
    expect([order.value("fab_phone"), signals.map(({ aborted }) => aborted)]).toEqual(["222", [false, true, false]]);
  });

  it("names a cycle that it is part of, and lets the form come to rest", async () => {
    const after = (column) => ({ value: async ({ values }) => values[column] + 1 });
    const columns = { fab_count: after("fab_total"), fab_total: after("fab_count") };
    const { form, messages } = await ruled({ columns }, { stored: {} });
    await form.change("fab_count", 1);
    expect(messages()).toEqual(["Count: The rules form a cycle: fab_count → fab_total → fab_count"]);
  });

  it("keeps what the user has typed meanwhile", async () => {
    const { org, form, value } = await ruled(copied);
    const slow = org.hold("accounts");
    await form.change("fab_accountid", kite);
    await form.change("fab_phone", "999");
    slow.release();
    await form.settled();
    expect(value("fab_phone")).toBe("999");
  });

  it("answers to an edit that came before its first read of the column", async () => {
    const gate = deferred();
    const value = async ({ values }) => (await gate.promise, values.fab_count);
    const order = await ruled({ columns: { fab_total: { value } } }, { stored: {} });
    await order.form.change("fab_count", 3);
    gate.resolve();
    await order.rules.settled();
    expect(order.value("fab_total")).toBe(3);
  });

  it("does not judge a value by options that are about to be replaced", async () => {
    const options = async ({ values }) => [values.fab_kind ?? 1];
    const { form, value } = await ruled({
      columns: { fab_speed: { options, value: ({ values }) => values.fab_kind } },
    });
    await form.change("fab_kind", 3);
    expect(value("fab_speed")).toBe(3);
  });

  for (const mode of [1, 2]) {
    it(`has a save of mode ${mode} wait, and then go on`, async () => {
      const { org, form, saved, messages } = await ruled(copied);
      const slow = org.hold("accounts");
      await form.change("fab_accountid", kite);
      await form.save({ mode });
      expect([saved(), messages()]).toEqual([undefined, [jasmine.stringMatching("waiting for Phone")]]);
      slow.release();
      await form.settled();
      expect([saved().fab_phone, form.closed]).toEqual(["111", mode === 2]);
    });
  }

  it("stops a waiting save with its error, and lets one through that comes with the correction", async () => {
    const { org, form, saved } = await ruled(checked);
    for (const account of [lark, kite]) {
      expect(saved()).toBeUndefined();
      const slow = org.hold("accounts");
      await form.change("fab_accountid", account);
      await form.save();
      slow.release();
      await form.settled();
    }
    expect(saved().fab_accountid.name).toBe("Kite");
  });

  it("shows its failure, leaves the state as it was, and recovers", async () => {
    const onError = jasmine.createSpy();
    const visible = async ({ values }) => (values.fab_kind === 2 ? Promise.reject(new Error("Down")) : values.fab_kind);
    const { form, messages, isVisible } = await ruled({ columns: { fab_reason: { visible } }, onError });
    await form.change("fab_kind", 2);
    expect([isVisible("fab_reason"), messages()]).toEqual([false, ["Reason: Down"]]);
    expect(onError).toHaveBeenCalledOnceWith(new Error("Down"));
    expect((await form.save()).saved).toBeTrue();
    await form.change("fab_kind", 1);
    expect([isVisible("fab_reason"), messages()]).toEqual([true, []]);
  });

  it("is tried again at a save if it is a validation that failed", async () => {
    let isDown = true;
    const { form, saved, messages } = await ruled({
      columns: { fab_count: { error: async () => isDown && Promise.reject(new Error("Down")) } },
    });
    await form.save();
    expect([saved(), messages()]).toEqual([undefined, ["Count: Down", "Not saved: Count: Down"]]);
    isDown = false;
    await form.save();
    expect([saved(), messages()]).toEqual([jasmine.any(Object), []]);
  });

  describe("that has missed a change", () => {
    async function missed(failures, aspect = "value") {
      const compute = async ({ values }) =>
        values.fab_count === 2 && failures-- > 0 ? Promise.reject(new Error("Down")) : values.fab_count - 1;
      const order = await ruled({ columns: { fab_total: { [aspect]: compute } } }, { stored: { fab_count: 1 } });
      await order.form.change("fab_count", 2);
      return order;
    }

    it("is tried again at a save", async () => {
      const { form, saved } = await missed(1);
      await form.save();
      expect([saved().fab_count, saved().fab_total]).toEqual([2, 1]);
    });

    it("requires its column before the save", async () => {
      const { form, saved } = await missed(1, "required");
      await form.save();
      expect([saved().fab_count, form.attribute("fab_total").getRequiredLevel()]).toEqual([1, "required"]);
    });

    it("stops one save if it fails again, and not the next", async () => {
      const { form, saved, messages } = await missed(9);
      await form.save();
      expect([saved().fab_count, messages()]).toEqual([1, ["Total: Down", "Not saved: Total: Down"]]);
      await form.save();
      expect(saved().fab_count).toBe(2);
    });

    it("stops no save once the user has typed the value", async () => {
      const { form } = await missed(9);
      await form.change("fab_total", 5);
      expect((await form.save()).saved).toBeTrue();
    });
  });

  for (const [total, expected] of [
    [2, ["Kept", 3]],
    [9, [null, null]],
  ]) {
    it(`is awaited before anything is emptied, and gives ${total}`, async () => {
      const agree = ({ values }) => values.fab_total === values.fab_count;
      const columns = {
        fab_total: { value: async ({ values }) => values.fab_count && total },
        fab_reason: { visible: agree, clearWhenHidden: true },
        fab_speed: { options: (context) => (agree(context) ? null : [1]) },
      };
      const stored = { fab_count: 1, fab_total: 1, fab_reason: "Kept", fab_speed: 3 };
      const { form, value } = await ruled({ columns }, { stored });
      await form.change("fab_count", 2);
      expect(["fab_reason", "fab_speed"].map(value)).toEqual(expected);
    });
  }

  describe("that never answers", () => {
    const clock = useFakeClock();
    it("has failed after the timeout", async () => {
      const { messages, rules } = await ruled({ disabled: () => deferred().promise, timeout: 2000 });
      await clock.tick(2000);
      await rules.settled();
      expect(messages()).toEqual(["Form rule: No answer within 2 s"]);
    });
  });
});

describe("A related row", () => {
  const names = ["name", "creditonhold", "primarycontactid", "fab_founded", "fab_visited", "fab_opens", "fab_tags"];
  async function read({ form, formContext }, ...lists) {
    const restore = form.install();
    const results = lists.map((columns) => getRelated(formContext, "fab_accountid", columns).catch(String));
    restore();
    return Promise.all(results);
  }

  for (const account of [kite, lark]) {
    it(`is what the client reads of ${account.name}`, async () => {
      const order = openOrder({ values: { fab_accountid: account } });
      const api = createClient({ url: order.org.url, fetch: order.org.fetch });
      const expected = await api.get("account", account.id, { select: names });
      expect(await read(order, [...names, "accountid"])).toEqual([expected]);
    });
  }

  it("is null for an empty lookup, without a request, and for a row that is gone", async () => {
    const order = openOrder();
    expect([await read(order, ["name"]), order.reads()]).toEqual([[null], []]);
    order.form.attribute("fab_accountid").setValue([{ ...kite, id: kite.id.replace("b1", "ff") }]);
    expect(await read(order, ["name"])).toEqual([null]);
  });

  it("fails only the one who asks for a wrong column", async () => {
    const order = openOrder({ values: { fab_accountid: kite } });
    expect(await read(order, ["name"], ['x"/>'])).toEqual([{ name: "Kite" }, 'Error: account has no column "x\\"/>"']);
  });

  it("is refused for a wrong lookup with the nearest name, and without the platform", async () => {
    const { formContext } = openOrder({ values: { fab_accountid: kite } });
    const asking = (lookup) => expectAsync(getRelated(formContext, lookup, ["name"]));
    await asking("fab_acountid").toBeRejectedWithError(/no column "fab_acountid". Nearest: fab_accountid/);
    await asking("fab_accountid").toBeRejectedWithError(/no global Xrm/);
  });

  it("is read once for all the rules that ask at once, and anew for the next change", async () => {
    const { form, reads, value } = await openOrder().load(copied, checked);
    await form.change("fab_accountid", kite);
    expect([reads().length, value("fab_phone")]).toEqual([1, "111"]);
    await form.change("fab_accountid", null);
    await form.change("fab_accountid", kite);
    expect(reads()).toHaveSize(2);
  });
});
