import { deleteFile, downloadFile, uploadFile } from "xrm-formwright";
import { ito, setUp } from "../../support/organisation.js";

const MB = 1024 * 1024;
const bytesOf = (length) => Uint8Array.from({ length }, (_, index) => index % 251);
const same = (a, b) => a.length === b.length && a.every((byte, index) => byte === b[index]);

describe("files", () => {
  for (const [length, steps] of [
    [0, [0]],
    [5, [5]],
    [4 * MB, [4 * MB]],
    [9 * MB, [4 * MB, 8 * MB, 9 * MB]],
  ]) {
    it(`go up and come down in chunks, at ${length} bytes`, async () => {
      const { api } = setUp();
      const [bytes, up, down] = [bytesOf(length), [], []];
      await uploadFile(api, ito, "fab_contract", { name: "a.pdf", bytes }, { onProgress: ({ done }) => up.push(done) });
      const file = await downloadFile(api, ito, "fab_contract", { onProgress: ({ done }) => down.push(done) });
      expect([file.name, same(file.bytes, bytes), up, down]).toEqual(["a.pdf", true, steps, steps]);
    });
  }

  for (const name of ["R&D #1+%.html", "Übersicht 日本.txt"]) {
    it(`keep the name ${name}`, async () => {
      const { api } = setUp();
      for (const length of [3, 5 * MB]) {
        await uploadFile(api, ito, "fab_contract", new File([bytesOf(length)], name));
        expect((await downloadFile(api, ito, "fab_contract")).name).toBe(name);
      }
    });
  }

  it("serve image columns, and can be deleted", async () => {
    const { api, sent } = setUp();
    const bytes = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10);
    await uploadFile(api, ito, "fab_photo", { name: "a.png", bytes });
    expect((await downloadFile(api, ito, "fab_photo")).bytes).toEqual(bytes);
    expect(sent()[1].url).toContain("size=full");
    await deleteFile(api, ito, "fab_photo");
    await expectAsync(downloadFile(api, ito, "fab_photo")).toBeRejected();
  });

  it("leave the old file when a chunk fails", async () => {
    const { api, org } = setUp();
    await uploadFile(api, ito, "fab_contract", { name: "old", bytes: bytesOf(1) });
    org.failNext({ status: 500 }, (request) => request.headers["content-range"]?.startsWith(`bytes ${4 * MB}`));
    await expectAsync(uploadFile(api, ito, "fab_contract", { name: "new", bytes: bytesOf(5 * MB) })).toBeRejected();
    expect((await downloadFile(api, ito, "fab_contract")).name).toBe("old");
  });

  it("refuse an unknown column, and what is no file", async () => {
    const { api, sent } = setUp();
    await expectAsync(downloadFile(api, ito, "fab_contrct")).toBeRejectedWithError(/Nearest: fab_contract/);
    for (const file of [new Blob(["x"]), { name: "a.txt" }]) {
      await expectAsync(uploadFile(api, ito, "fab_contract", file)).toBeRejectedWithError(/takes a File/);
    }
    expect(sent()).toEqual([]);
  });
});
