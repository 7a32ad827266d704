import { createForm } from "xrm-formwright/testing";

describe("A mock form's dialogs", () => {
  const open = (options) => createForm({ table: "depot", columns: ["name"], ...options });

  it("that only inform are recorded and close at once", async () => {
    const form = open();
    await form.run(async () => {
      await Xrm.Navigation.openAlertDialog({ text: "Hello", title: "Hi" });
      await Xrm.Navigation.openErrorDialog({ message: "Broken" });
      await Xrm.Navigation.openForm({ entityName: "town" });
      Xrm.Navigation.openUrl("https://example.org/");
    });
    expect(form.dialogs[0]).toEqual({ type: "alert", text: "Hello", options: { text: "Hello", title: "Hi" } });
    expect(form.dialogs.map(({ text }) => text)).toEqual(["Hello", "Broken", "town", "https://example.org/"]);
  });

  it("take a test's answers in order", async () => {
    const form = open();
    form.answer("confirm", true);
    form.answer("confirm", false);
    const ask = () => form.Xrm.Navigation.openConfirmDialog({ text: "Sure?" });
    expect([await ask(), await ask()]).toEqual([{ confirmed: true }, { confirmed: false }]);
  });

  it("refuse an answer of the wrong kind", () => {
    expect(() => open().answer("alert", true)).toThrowError(/takes "confirm" or/);
    expect(() => open().answer("confirm", { confirmed: true })).toThrowError(/takes true or false/);
    expect(() => open().answer("pickFile", "text")).toThrowError(/takes \{ name, content \}/);
    expect(() => open().answer("lookupObjects", ["1"])).toThrowError(/takes \{ entityType, id \}/);
  });

  it("fail the test when unanswered, even if the script catches it", async () => {
    const running = open().run(() => Xrm.Navigation.openConfirmDialog({ text: "Sure?" }).catch(() => {}));
    await expectAsync(running).toBeRejectedWithError(/"Sure\?".*form\.answer\("confirm"/);
  });

  it("stay open while the answer is a pending promise", async () => {
    const form = open();
    let answer;
    let result;
    form.answer("confirm", new Promise((resolve) => (answer = resolve)));
    await form.run(async () => (result = await Xrm.Navigation.openConfirmDialog({ text: "Sure?" })));
    expect(result).toBeUndefined();
    answer(true);
    await form.settled();
    expect(result).toEqual({ confirmed: true });
  });

  it("give a picked file in base64", async () => {
    const form = open();
    form.answer("pickFile", { name: "a.json", content: "é", mimeType: "application/json" });
    expect(await form.Xrm.Device.pickFile()).toEqual([
      { fileName: "a.json", fileContent: "w6k=", fileSize: 1, mimeType: "application/json" },
    ]);
    form.answer("pickFile", { name: "big.bin", content: new Uint8Array(300_000) });
    expect(atob((await form.Xrm.Device.pickFile())[0].fileContent).length).toBe(300_000);
    form.answer("pickFile", { name: "big.bin", content: "abc" });
    await expectAsync(form.Xrm.Device.pickFile({ maximumAllowedFileSize: 2 })).toBeRejected();
  });

  it("are cancelled by an empty answer, which can be made to reject", async () => {
    const cancel = (cancelRejects) => {
      const form = open({ assume: { cancelRejects } });
      form.answer("lookupObjects", []);
      return form.Xrm.Utility.lookupObjects({ entityTypes: ["town"] });
    };
    await expectAsync(cancel(false)).toBeResolvedTo([]);
    await expectAsync(cancel(true)).toBeRejected();
  });

  it("include one progress indicator", () => {
    const form = open();
    form.Xrm.Utility.showProgressIndicator("1 of 2");
    form.Xrm.Utility.showProgressIndicator("2 of 2");
    expect(form.progress).toBe("2 of 2");
    form.Xrm.Utility.closeProgressIndicator();
    expect([form.progress, form.progressMessages]).toEqual([null, ["1 of 2", "2 of 2"]]);
  });
});
