import { createForm } from "xrm-formwright/testing";

describe("A mock form's globals", () => {
  const open = (options) => createForm({ table: "depot", columns: ["name"], ...options });

  it("are there while a verb runs, and gone after it, also when it fails", async () => {
    const form = open({ values: { name: "Ely" } });
    let name;
    await form.load(async () => {
      await null;
      name = Xrm.Page.getAttribute("name").getValue();
    });
    expect(name).toBe("Ely");
    await expectAsync(form.change("nope", 1)).toBeRejected();
    expect("Xrm" in globalThis).toBeFalse();
  });

  it("are installed by one call, and restored in any order", async () => {
    const [first, second] = [open(), open()];
    const restoreFirst = first.install();
    const restoreSecond = second.install();
    await first.settled();
    expect(Xrm).toBe(second.Xrm);
    restoreFirst();
    expect(Xrm).toBe(second.Xrm);
    restoreSecond();
    expect("Xrm" in globalThis).toBeFalse();
  });

  it("throw on restoring what a script threw outside any verb", () => {
    const form = open();
    const restore = form.install();
    form.attribute("name").addOnChange(() => JSON.parse("{"));
    form.attribute("name").fireOnChange();
    expect(restore).toThrowError(SyntaxError);
  });

  it("can be spied on", async () => {
    const form = open();
    await expectAsync(form.Xrm.WebApi.retrieveRecord("town", "1")).toBeRejectedWithError(/Pass org to createForm/);
    spyOn(form.Xrm.WebApi, "retrieveRecord").and.resolveTo({ name: "Ely" });
    await form.load(async () => form.attribute("name").setValue((await Xrm.WebApi.retrieveRecord("town", "1")).name));
    expect(form.attribute("name").getValue()).toBe("Ely");
  });

  it("give roles and texts only where the test has", () => {
    const { Utility } = open({ roles: ["Clerk"], resources: { "fab_/texts": { hello: "Hello" } } }).Xrm;
    expect(Utility.getGlobalContext().userSettings.roles.get(0).name).toBe("Clerk");
    expect(Utility.getResourceString("fab_/texts", "hello")).toBe("Hello");
    expect(() => open().Xrm.Utility.getGlobalContext().userSettings.roles.get()).toThrowError(/^not simulated: roles/);
    expect(() => open().Xrm.Utility.getResourceString("fab_/texts", "hello")).toThrowError(/^not simulated/);
  });
});
