import sinon from "sinon";
import { depot, filter, names, north, openDepot } from "./depot-org.js";

/** A script that takes two requests, and awaits neither in its handler. */
function onLoad(context) {
  const formContext = context.getFormContext();
  const control = formContext.getControl("fab_townid");
  let xml = '<filter><condition attribute="fab_townid" operator="null"/></filter>';
  control.addPreSearch(() => control.addCustomFilter(xml));
  formContext.getAttribute("fab_regionid").addOnChange(() => void update());

  async function update() {
    control.setDisabled(true);
    const [{ id }] = formContext.getAttribute("fab_regionid").getValue();
    await (await fetch("/api/data/v9.2/WhoAmI")).json();
    const region = await Xrm.WebApi.retrieveRecord("fab_region", id);
    xml = filter("fab_regionid", region.fab_regionid);
    control.setDisabled(false);
  }
}

describe("A mock form's verbs", () => {
  const isLocked = (form) => form.control("fab_townid").getDisabled();

  for (const latency of [0, 5]) {
    it(`wait for a script's chain of requests, at a latency of ${latency} ms`, async () => {
      const { form } = openDepot({}, { latency });
      await form.load(onLoad);
      await form.change("fab_regionid", north);
      expect(isLocked(form)).toBeFalse();
      expect(names(await form.search("fab_townid"))).toEqual(["Alnwick", "Berwick"]);
    });
  }

  it("return while a request is held, so that a test can search and save meanwhile", async () => {
    const { form, org } = openDepot();
    await form.load(onLoad);
    const held = org.hold("fab_regions");
    await form.change("fab_regionid", north);
    expect([isLocked(form), await form.search("fab_townid")]).toEqual([true, []]);
    expect((await form.save()).saved).toBeTrue();
    held.release();
    await form.settled();
    expect(isLocked(form)).toBeFalse();
  });

  it("return while an async OnLoad waits for a held request", async () => {
    const { form, org } = openDepot();
    const held = org.hold();
    let row;
    await form.load(async () => (row = await Xrm.WebApi.retrieveRecord("fab_depot", depot.id)));
    expect(row).toBeUndefined();
    held.release();
    await form.settled();
    expect(row.fab_name).toBe("Quay");
  });

  it("wait for a save that a script began", async () => {
    const { form } = openDepot();
    form.attribute("fab_name").addOnChange((context) => void context.getFormContext().data.save());
    await form.change("fab_name", "New");
    expect([form.formContext.ui.getFormType(), form.formContext.data.getIsDirty()]).toEqual([2, false]);
  });

  const clocks = {
    Jasmine() {
      const clock = jasmine.clock().install();
      return { tick: (ms) => clock.tick(ms), restore: () => clock.uninstall() };
    },
    Sinon: () => sinon.useFakeTimers(),
  };
  for (const [name, install] of Object.entries(clocks)) {
    describe(`under ${name}'s fake timers`, () => {
      // The clock is gone before the spec ends, since the runner's own steps may need the real one.
      const withClock = (spec) => async () => {
        const clock = install();
        try {
          await spec(clock);
        } finally {
          clock.restore();
        }
      };
      const after = (ms, value) => new Promise((resolve) => setTimeout(resolve, ms, value));

      it(
        "need no tick",
        withClock(async () => {
          const { form } = openDepot();
          await form.load(onLoad);
          await form.change("fab_regionid", north);
          await form.pick("fab_townid", "Berwick");
          expect((await form.save()).saved).toBeTrue();
        }),
      );

      it(
        "can be left un-awaited while time passes",
        withClock(async (clock) => {
          const { form, org } = openDepot();
          await form.load(onLoad);
          org.latency = 100;
          const changing = form.change("fab_regionid", north);
          for (let step = 0; step < 2; step++) {
            expect([await form.search("fab_townid"), isLocked(form)]).toEqual([[], true]);
            clock.tick(100);
          }
          await changing;
          expect(await form.search("fab_townid")).toHaveSize(2);
        }),
      );

      it(
        "count a rule that resolves after 2 s, and not one after 11 s",
        withClock(async (clock) => {
          const { form } = openDepot();
          const quick = form.isEnabled(() => after(2000, true));
          const slow = form.isEnabled(() => after(11_000, true));
          clock.tick(2000);
          expect(await quick).toBeTrue();
          clock.tick(9000);
          expect(await slow).toBeFalse();
        }),
      );

      it(
        "give an async OnSave 10 s, unless it asks for more",
        withClock(async (clock) => {
          const save = async (unlimited) => {
            const { form } = openDepot();
            form.formContext.data.entity.addOnSave((context) => {
              if (unlimited) context.getEventArgs().disableAsyncTimeout();
              return after(11_000);
            });
            const saving = form.save();
            clock.tick(11_000);
            return saving;
          };
          await expectAsync(save(false)).toBeRejectedWithError("A handler of OnSave did not finish within 10 s.");
          expect((await save(true)).saved).toBeTrue();
        }),
      );
    });
  }
});
