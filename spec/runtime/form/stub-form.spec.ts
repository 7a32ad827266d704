import { addAsyncPreSearch, onChange, setDisabled } from "xrm-formwright";
import { deferred, turns } from "../../support/clock.js";

/** A form that shares nothing with the test kit. Every method of a part that is `gone` throws. */
function stubForm() {
  const part = (members) => {
    const self = { gone: false };
    for (const [name, member] of Object.entries(members)) {
      const method = (...parameters) => {
        if (self.gone) throw new TypeError(`${name} was called on a part that has gone`);
        return member(...parameters);
      };
      self[name] = typeof member === "function" ? method : member;
    }
    return self;
  };
  const event = (name, handlers = new Set()) => ({
    [`add${name}`]: (handler) => handlers.add(handler),
    [`remove${name}`]: (handler) => handlers.delete(handler),
    [`fire${name}`]: () => [...handlers].map((handler) => handler()).length,
  });
  const control = (name, isDisabled = false, filters = []) =>
    part({
      ...event("PreSearch"),
      filters,
      getName: () => name,
      getLabel: () => "Town",
      getDisabled: () => isDisabled,
      setDisabled: (value) => (isDisabled = value),
      addCustomFilter: (xml) => filters.push(xml),
    });
  const [process, body] = [control("header_process_town"), control("town")];
  const controls = { get: () => [process, body].filter(({ gone }) => !gone) };
  const town = part({ ...event("OnChange"), controls, getName: () => "town" });
  const ui = part({ setFormNotification() {}, clearFormNotification() {} });
  const entity = part(event("OnSave"));
  const formContext = { ui, data: { entity }, getControl: () => null, getAttribute: () => town };
  const close = () => [process, body, town, ui, entity].forEach((closed) => (closed.gone = true));
  return { formContext, process, body, town, entity, close };
}

describe("On a stub of a form", () => {
  it("a control that has gone keeps neither the others locked nor the next filter out", async () => {
    const { formContext, process, body, entity } = stubForm();
    const add = (xml) => addAsyncPreSearch({ formContext, control: "town", getFilter: () => xml });
    const first = add("<filter>first</filter>");
    process.gone = true;
    await first.settled();
    expect([body.getDisabled(), entity.fireOnSave()]).toEqual([false, 0]);
    await add("<filter>second</filter>").settled();
    body.firePreSearch();
    expect([body.getDisabled(), body.filters]).toEqual([false, ["<filter>second</filter>"]]);
  });

  // Jasmine fails a spec on an unhandled rejection.
  for (const ending of ["resolve", "reject"]) {
    it(`work can ${ending} after the form has closed`, async () => {
      const { formContext, town, close } = stubForm();
      const work = deferred();
      const filter = addAsyncPreSearch({ formContext, control: "town", getFilter: () => work.promise });
      const change = onChange(formContext, "town", () => work.promise);
      town.fireOnChange();
      close();
      work[ending]("");
      await turns();
      await expectAsync(Promise.all([filter.settled(), change.settled()])).toBeResolved();
    });
  }
});

describe("On a row of an editable grid, which has few methods,", () => {
  it("setDisabled sets each column's cell apart", () => {
    const disabled = { town: false, region: true };
    const getAttribute = (name) => {
      const cell = { getDisabled: () => disabled[name], setDisabled: (value) => (disabled[name] = value) };
      return { getName: () => name, controls: { get: () => [cell] } };
    };
    const entity = { getId: () => "1", attributes: { get: (key) => getAttribute(key || "town") } };
    const row = { data: { entity }, getAttribute };
    setDisabled(row, "town", true);
    setDisabled(row, "region", false);
    expect(disabled).toEqual({ town: true, region: false });
  });
});
