import { createForm } from "xrm-formwright/testing";
import formXml from "../../solution/depot-form.xml";

describe("A mock form's events", () => {
  const open = (options) => createForm({ table: "depot", columns: ["name", "code"], ...options });

  it("OnChange comes from fireOnChange and from a user's change, not from setValue", async () => {
    const form = open();
    const seen = [];
    form.attribute("name").addOnChange((context) => seen.push(context.getEventSource().getValue()));
    form.attribute("name").setValue("a");
    expect(seen).toEqual([]);
    form.attribute("name").fireOnChange();
    await form.change("name", "b");
    await form.change("name", "b");
    expect(seen).toEqual(["a", "b"]);
  });

  it("run one function once and two closures twice, unless told otherwise", async () => {
    const count = async (assume) => {
      const form = open({ assume });
      const handler = jasmine.createSpy();
      for (const added of [handler, handler, () => handler()]) form.attribute("name").addOnChange(added);
      await form.change("name", "a");
      return handler.calls.count();
    };
    expect([await count({}), await count({ mergeDuplicateHandlers: false })]).toEqual([2, 3]);
  });

  it("take 50 handlers", () => {
    const add = open().attribute("name").addOnChange;
    for (let count = 0; count < 50; count++) add(() => {});
    expect(() => add(() => {})).toThrowError(/already has 50 handlers/);
  });

  it("share variables along one run, and count depth", async () => {
    const form = open();
    const seen = [];
    form.attribute("name").addOnChange((context) => context.setSharedVariable("key", "value"));
    form.attribute("name").addOnChange((context) => seen.push(context.getDepth(), context.getSharedVariable("key")));
    await form.change("name", "a");
    expect(seen).toEqual([1, "value"]);
  });

  it("fire OnLoad again after the first save only, and data OnLoad after each", async () => {
    const form = open();
    const seen = [];
    const note = (name) => (context) => void seen.push(`${name} ${context.getEventArgs().getDataLoadState()}`);
    form.formContext.data.addOnLoad(note("data"));
    form.formContext.ui.addLoaded(note("loaded"));
    await form.load(note("form"));
    await form.save();
    await form.change("name", "a");
    await form.save();
    await form.refresh();
    expect(seen).toEqual(["form 1", "data 1", "loaded 1", "form 2", "data 2", "data 2", "data 3"]);
  });

  it("can fire OnLoad after every save", async () => {
    const form = open({ id: "1", assume: { onLoadAfterEverySave: true } });
    const onLoad = jasmine.createSpy();
    await form.load(onLoad);
    await form.change("name", "a");
    await form.save();
    expect(onLoad).toHaveBeenCalledTimes(2);
  });

  it("can each get a fresh form context over the same attributes", async () => {
    const form = open({ assume: { stableFormContext: false } });
    const contexts = [];
    await form.load((context) => contexts.push(context.getFormContext()));
    await form.load();
    expect(contexts[0]).not.toBe(contexts[1]);
    expect(contexts[0].getAttribute("name")).toBe(contexts[1].getAttribute("name"));
  });

  describe("registered in the designer", () => {
    let Depot;
    let form;
    beforeEach(() => {
      Depot = jasmine.createSpyObj(["onLoad", "onName", "onTab", "retired"]);
      form = createForm({ table: "fab_depot", formXml, scripts: { Fab: { Depot } } });
    });

    it("get the context only if it is ticked, then their parameters", async () => {
      await form.load();
      await form.change("fab_name", "a");
      const [context, ...parameters] = Depot.onLoad.calls.argsFor(0);
      expect(context.getEventSource()).toBe(form.formContext.ui);
      expect(parameters).toEqual(["north", { bays: [1, 2] }]);
      expect(Depot.onLoad.calls.first().object).toBe(Depot);
      expect(Depot.onName).toHaveBeenCalledOnceWith(7);
      expect(Depot.retired).not.toHaveBeenCalled();
    });

    it("run first, and cannot be removed", async () => {
      const added = jasmine.createSpy();
      form.attribute("fab_name").addOnChange(added);
      form.attribute("fab_name").removeOnChange(Depot.onName);
      await form.change("fab_name", "a");
      expect(Depot.onName).toHaveBeenCalledBefore(added);
    });

    it("include a tab's", async () => {
      await form.selectTab("Details");
      expect(Depot.onTab.calls.argsFor(0)[0].getEventSource().getDisplayState()).toBe("expanded");
      await expectAsync(form.selectTab("nope")).toBeRejectedWithError(/There are: summary, details/);
    });

    it("fail when their function is missing, listing what is there", async () => {
      delete Depot.onLoad;
      await expectAsync(form.load()).toBeRejectedWithError(/does not exist: window\.Fab\.Depot\.onLoad.*has: onName/);
    });

    it("are passed over, with a warning, when a test brings its own OnLoad and no scripts", async () => {
      const bare = createForm({ table: "fab_depot", formXml });
      await bare.load(Depot.onLoad);
      expect(Depot.onLoad).toHaveBeenCalledTimes(1);
      await bare.change("fab_name", "a");
      expect(bare.warnings).toEqual([jasmine.stringMatching(/^Fab\.Depot\.onName did not run/)]);
    });
  });

  describe("that fail", () => {
    const error = new Error("Broken");
    const broken = () => {
      throw error;
    };

    it("reject the verb once, after the other handlers have run", async () => {
      const form = open();
      const later = jasmine.createSpy();
      form.attribute("name").addOnChange(broken);
      form.attribute("name").addOnChange(later);
      await expectAsync(form.change("name", "a")).toBeRejectedWith(error);
      expect(later).toHaveBeenCalled();
      await expectAsync(form.change("code", "a")).toBeResolved();
    });

    it("after an await do so too, also with a plain object", async () => {
      const form = open();
      form.attribute("name").addOnChange(async () => {
        await null;
        throw { errorCode: 1, message: "Refused" };
      });
      await expectAsync(form.change("name", "a")).toBeRejectedWithError("Script error: Refused");
    });

    it("can be collected", async () => {
      const form = open({ scriptErrors: "collect" });
      await form.load(broken);
      expect(form.errors).toEqual([error]);
    });

    it("by raising themselves for ever are stopped", async () => {
      const form = open();
      const name = form.attribute("name");
      name.addOnChange(() => name.fireOnChange());
      name.addOnChange(() => name.fireOnChange());
      await expectAsync(form.change("name", "a")).toBeRejectedWithError(/OnChange of name keeps raising itself/);

      form.formContext.data.entity.addOnSave(() => form.formContext.data.save());
      await expectAsync(form.save()).toBeRejectedWithError(/OnSave keeps raising itself/);
    });
  });
});
