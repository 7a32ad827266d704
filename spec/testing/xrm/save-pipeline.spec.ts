import { createForm } from "xrm-formwright/testing";

describe("Saving a mock form", () => {
  const open = (options) => createForm({ table: "depot", columns: ["name"], ...options });
  const required = () => open({ columns: [{ name: "name", required: true }] });
  const onSave = (form, handler) => form.formContext.data.entity.addOnSave(handler);
  const reason = async (form) => (await form.save()).reason;

  it("gives a new row its id, and leaves it clean", async () => {
    const form = open({ values: { name: "Ely" } });
    const { ui, data } = form.formContext;
    expect([ui.getFormType(), data.entity.getId(), data.getIsDirty()]).toEqual([1, "", true]);
    const { id } = await form.save();
    expect([ui.getFormType(), data.entity.getId(), data.getIsDirty()]).toEqual([2, `{${id.toUpperCase()}}`, false]);
    expect(form.attribute("name").getValue()).toBe("Ely");
  });

  it("is blocked by an empty required column, unless its control is disabled", async () => {
    const form = required();
    expect(await form.save()).toEqual({
      saved: false,
      reason: "required",
      message: "Required fields must be filled in: name.",
    });
    form.control("name").setDisabled(true);
    expect((await form.save()).saved).toBeTrue();
  });

  it("is blocked by a control's error, even in a hidden tab, and not by a recommendation", async () => {
    const form = open();
    form.formContext.ui.tabs.get(0).setVisible(false);
    form.control("name").addNotification({ messages: ["Try"], notificationLevel: "RECOMMENDATION", uniqueId: "r" });
    form.control("name").setNotification("Taken", "e");
    expect(await form.save()).toEqual({ saved: false, reason: "notification", message: "name: Taken" });
    form.control("name").clearNotification("e");
    expect((await form.save()).saved).toBeTrue();
  });

  it("is blocked by setIsValid and on a read-only form", async () => {
    const form = open();
    form.attribute("name").setIsValid(false, "No");
    expect(await reason(form)).toBe("invalid");
    expect(await reason(open({ id: "1", readOnly: true }))).toBe("read-only");
  });

  it("gives OnSave the form and the mode", async () => {
    const form = open();
    const seen = [];
    onSave(form, (context) => seen.push(context.getFormContext(), context.getEventArgs().getSaveMode()));
    await form.save({ mode: 2 });
    expect(seen).toEqual([form.formContext, 2]);
    expect(form.closed).toBeTrue();
  });

  it("is cancelled by preventDefault, after which later handlers still run", async () => {
    const form = open();
    let prevented;
    onSave(form, (context) => context.getEventArgs().preventDefault());
    onSave(form, (context) => (prevented = context.getEventArgs().isDefaultPrevented()));
    expect(await reason(form)).toBe("prevented");
    expect(prevented).toBeTrue();
  });

  it("ignores preventDefault after an await, and warns", async () => {
    const form = open();
    onSave(form, async (context) => {
      await null;
      context.getEventArgs().preventDefault();
    });
    expect((await form.save()).saved).toBeTrue();
    expect(form.warnings).toEqual([jasmine.stringMatching(/before its first await/)]);
  });

  it("is cancelled by a failing handler only after preventDefaultOnError", async () => {
    const saved = async (guard) => {
      const form = open({ scriptErrors: "collect" });
      onSave(form, async (context) => {
        if (guard) context.getEventArgs().preventDefaultOnError();
        throw new Error("Broken");
      });
      return (await form.save()).saved;
    };
    expect([await saved(false), await saved(true)]).toEqual([true, false]);
  });

  it("takes in what an async handler sets, unless the app does not wait", async () => {
    const isDirtyAfterwards = async (asyncHandlers) => {
      const form = open({ assume: { asyncHandlers } });
      onSave(form, async () => {
        await new Promise((resolve) => setTimeout(resolve));
        form.attribute("name").setValue("Late");
      });
      await form.save();
      await new Promise((resolve) => setTimeout(resolve));
      return form.attribute("name").getIsDirty();
    };
    expect([await isDirtyAfterwards(true), await isDirtyAfterwards(false)]).toEqual([false, true]);
  });

  it("lets a handler cancel, check and save again", async () => {
    const form = open({ values: { name: "Ely" } });
    let checked = false;
    onSave(form, async (context) => {
      if (checked) return;
      context.getEventArgs().preventDefault();
      checked = await Promise.resolve(true);
      await context.getFormContext().data.save();
    });
    expect(await reason(form)).toBe("prevented");
    expect(form.formContext.ui.getFormType()).toBe(2);
  });

  it("by data.save rejects with the platform's shape, and raises nothing on a clean form", async () => {
    const error = await required()
      .formContext.data.save()
      .then(fail, (error) => error);
    expect(error).toEqual(jasmine.objectContaining({ errorCode: jasmine.any(Number), message: jasmine.any(String) }));
    expect(error).not.toBeInstanceOf(Error);

    const clean = open({ id: "1" });
    const handler = jasmine.createSpy();
    onSave(clean, handler);
    await clean.formContext.data.save();
    expect(handler).not.toHaveBeenCalled();
    await clean.save();
    expect(handler).toHaveBeenCalled();
  });
});
