// Jest's jsdom environment hides much of what both Node and browsers have. This puts back what the kit needs of it.
const NEEDED = [
  "Headers",
  "MessageChannel",
  "ReadableStream",
  "Request",
  "Response",
  "structuredClone",
  "TextDecoder",
  "TextEncoder",
];

function lendFromNode(names: string[]): void {
  // An import would keep the kit from loading in a browser.
  const nodeGlobals = globalThis.process?.getBuiltinModule?.("node:vm").runInThisContext("globalThis");
  for (const name of names) Reflect.set(globalThis, name, nodeGlobals?.[name]);
}

function readBlob(this: Blob): Promise<ArrayBuffer> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as ArrayBuffer);
    reader.onerror = () => reject(reader.error);
    reader.readAsArrayBuffer(this);
  });
}

const missing = NEEDED.filter((name) => !(name in globalThis));
if (missing.length > 0) lendFromNode(missing);
Blob.prototype.arrayBuffer ??= readBlob;
Blob.prototype.text ??= async function (this: Blob) {
  return new TextDecoder().decode(await this.arrayBuffer());
};
