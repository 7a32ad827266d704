import { deferred, turns, useFakeClock } from "../../../support/clock.js";
import { dunwich, savedVisit, south } from "../../../support/places.js";
import { openUnder, SETUPS } from "./setups.js";

const [SAVE, SAVE_AND_CLOSE, SAVE_AND_NEW, AUTOSAVE] = [1, 2, 59, 70];
const NO_WAIT = { wait: false };

describe("A waiting save that leaves the form", () => {
  const clock = useFakeClock();

  /** The state has changed, and the filter's answer comes with `answer()`. Another script's `onSave` goes first. */
  async function open(onSave, formOptions) {
    const { form, org, filter, messages } = openUnder(SETUPS[0], { id: savedVisit.id, ...formOptions });
    form.formContext.data.entity.addOnSave((context) => onSave(context.getEventArgs()));
    await form.load(() => void filter({ control: "fab_townid", tiers: [{ fab_stateid: "fab_stateid" }] }));
    const hold = org.hold("fab_towns");
    await form.change("fab_stateid", south, NO_WAIT);
    return {
      form,
      messages,
      click: (mode) => (void form.save({ mode }, NO_WAIT), turns()),
      answer: () => (hold.release(), turns(60)),
      stored: () => ["fab_stateid", "fab_townid"].map((column) => org.rows("fab_visit")[0][column]?.name ?? null),
    };
  }

  async function letTimePass() {
    for (let round = 0; round < 3; round++) await clock.tick(100);
  }

  for (const leaving of [SAVE_AND_CLOSE, SAVE_AND_NEW]) {
    for (const earlier of [SAVE, AUTOSAVE]) {
      for (const when of ["before", "after"]) {
        it(`goes on in mode ${leaving} though a slow save in mode ${earlier} arrives ${when} the answer`, async () => {
          const slow = deferred();
          const { form, click, answer, stored } = await open((event) =>
            event.getSaveMode() === earlier ? slow.promise : undefined,
          );
          await click(earlier);
          await click(leaving);
          if (when === "after") await answer();
          slow.resolve();
          await turns();
          if (when === "before") await answer();
          await letTimePass();
          expect([stored(), form.closed, clock.timers()]).toEqual([["South", null], true, 0]);
        });
      }
    }
  }

  it("goes on after the save of a script that answers the filter's change", async () => {
    const { form, click, answer, stored } = await open(() => {});
    form.attribute("fab_townid").addOnChange(() => void form.formContext.data.save());
    await click(SAVE_AND_CLOSE);
    await answer();
    await letTimePass();
    expect([stored(), form.closed]).toEqual([["South", null], true]);
  });

  it("is given up when another handler stops its repeat", async () => {
    let tries = 0;
    const { form, click, answer, messages } = await open((event) => {
      if (event.getSaveMode() === SAVE_AND_CLOSE && ++tries > 1) event.preventDefault();
    });
    await click(SAVE_AND_CLOSE);
    await answer();
    expect(messages()).toEqual([jasmine.stringMatching(/^Not saved/)]);
    await click(SAVE);
    await letTimePass();
    expect([tries, form.closed, messages()]).toEqual([2, false, []]);
  });

  it("is given up when the form is incomplete, so that the next Save leaves it open", async () => {
    const { form, click, answer, stored } = await open(() => {}, { town: [{ name: "fab_townid", required: true }] });
    await click(SAVE_AND_CLOSE);
    await answer();
    await form.change("fab_townid", dunwich, NO_WAIT);
    await click(SAVE);
    await letTimePass();
    expect([stored(), form.closed]).toEqual([["South", "Dunwich"], false]);
  });
});
