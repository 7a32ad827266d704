import { addAsyncPreSearch } from "xrm-formwright";
import xrmMock from "xrm-mock";
import { deferred, turns } from "../../support/clock.js";

const { XrmMockGenerator } = xrmMock;

describe("addAsyncPreSearch on xrm-mock", () => {
  let control, trigger, runs;
  const add = (options = {}) =>
    addAsyncPreSearch({
      formContext: XrmMockGenerator.getFormContext(),
      control: "fab_townid",
      filteringEntity: "fab_town",
      triggeringAttributes: ["fab_zip"],
      getFilter: ({ signal }) => runs[runs.push({ ...deferred(), signal }) - 1].promise,
      ...options,
    });
  const search = () => {
    control.filters = [];
    control.firePreSearch(XrmMockGenerator.getEventContext());
    return control.filters.map(({ filter }) => filter);
  };

  beforeEach(() => {
    XrmMockGenerator.initialise();
    XrmMockGenerator.Attribute.createLookup("fab_townid");
    trigger = XrmMockGenerator.Attribute.createString("fab_zip", "1");
    control = XrmMockGenerator.getFormContext().getControl("fab_townid");
    runs = [];
  });
  afterEach(() => delete globalThis.Xrm);

  it("locks, offers no rows, and then applies the newest filter", async () => {
    const handle = add();
    trigger.fireOnChange();
    expect([control.getDisabled(), search()]).toEqual([
      true,
      [jasmine.stringContaining('"createdon" operator="null"')],
    ]);
    runs[1].resolve("<filter>new</filter>");
    runs[0].resolve("<filter>old</filter>");
    await handle.settled();
    expect([control.getDisabled(), search(), runs[0].signal.aborted]).toEqual([false, ["<filter>new</filter>"], true]);
  });

  it("leaves a disabled control disabled", async () => {
    control.setDisabled(true);
    await add({ getFilter: () => "" }).settled();
    expect(control.getDisabled()).toBeTrue();
  });

  it("unlocks and warns after a failure", async () => {
    await add({ getFilter: () => Promise.reject(new Error("Down")) }).settled();
    expect([control.getDisabled(), search()]).toEqual([false, []]);
    expect(XrmMockGenerator.getFormContext().ui.formNotifications[0].message).toContain("Down");
  });

  it("is replaced by a second call, and leaves nothing after dispose", async () => {
    add();
    const second = add({ filteringEntity: "fab_town" });
    runs[1].resolve("<filter>second</filter>");
    await turns(1);
    expect(search()).toEqual(["<filter>second</filter>"]);
    second.dispose();
    trigger.fireOnChange();
    expect([control.getDisabled(), search(), runs.length]).toEqual([false, [], 2]);
  });

  it("offers no rows meanwhile also when the control lists no tables", () => {
    const handle = add({ filteringEntity: undefined });
    expect(search()).toEqual([jasmine.stringContaining('operator="null"')]);
    handle.dispose();
  });
});
