import { setTimeout as sleep } from "node:timers/promises";
import { createContext, runInContext } from "node:vm";
import { build } from "../../../src/project/build/build.js";
import { KeptBundles } from "../../../src/project/build/scripts/kept-bundles.js";
import { watchBuilds } from "../../../src/project/build/watch.js";
import { formWith, useScratchProject } from "../../support/scratch-project.js";

/** Without the DOM's declarations, the compiler starts in a fraction of the time. */
const SMALL = { lib: ["es2020"], target: "es2020", types: [] };

describe("A script as people write it", () => {
  const project = useScratchProject();

  function built(files, { global = "Fab.Account", options, ...config } = {}) {
    const scripts = [{ entry: Object.keys(files)[0], name: "fab_/a.js", global }];
    project.configure(
      { scripts, ...config },
      { "tsconfig.json": { compilerOptions: { ...SMALL, ...options } }, ...files },
    );
    return build(undefined, { typeCheck: false });
  }

  /** What its `onLoad` returns, after it has loaded twice. */
  async function outcome(files, config) {
    const { errors, warnings, resources } = await built(files, config);
    expect([...errors, ...warnings]).toEqual([]);
    const window = createContext({});
    runInContext("var window = globalThis, self = window", window);
    const call = `${config?.global ?? "Fab.Account"}.onLoad()`;
    try {
      return [resources[0].readable, resources[0].content, call].map((code) => runInContext(String(code), window))[2];
    } catch (error) {
      // Jasmine cannot report an error of another context.
      return String(error);
    }
  }

  const onLoad = (value) => `export function onLoad() { return ${value}; }`;
  const WORKING = {
    "a namespace": { "a.ts": `namespace Fab.Account { ${onLoad(7)} }` },
    "nested namespaces": { "a.ts": `namespace Fab { export namespace Account { ${onLoad(7)} } }` },
    "a namespace with the old keyword": { "a.ts": `module Fab.Account { ${onLoad(7)} }` },
    "a namespace with references": {
      "a.ts": `/// <reference path="common.ts" />\nnamespace Fab.Account { ${onLoad("Common.seven")} }`,
      "common.ts": "namespace Fab.Common { export const seven = 7; }",
    },
    "a namespace that uses one of another file, with no reference": {
      "a.ts": `namespace Fab.Account { ${onLoad("Common.seven + Shared.Zero.None")} }`,
      "common.ts": "namespace Fab.Common { export const seven = Deep.seven; }",
      "deep.ts": "namespace Deep { export const seven = 7; }",
      "shared.ts": "namespace Shared { export const enum Zero { None } }",
      "unused.ts": "namespace Fab.Lead { throw new Error(); }",
    },
    "a namespace beside an import": {
      "a.ts": `import { seven } from "./b"; namespace Fab.Account { ${onLoad("seven")} }`,
      "b.ts": "export const seven = 7;",
    },
    "a class in a namespace": { "a.ts": "namespace Fab { export class Account { static onLoad() { return 7; } } }" },
    "a var": { "a.js": "var Fab = Fab || {}; Fab.Account = { onLoad: function () { return 7; } };" },
    "a var beside an import": {
      "a.js": 'import { seven } from "./b"; var Fab = Fab || {}; Fab.Account = { onLoad: () => seven };',
      "b.ts": "export const seven = 7;",
    },
    "the window as this": { "a.js": "(function (root) { root.Fab = { Account: { onLoad: () => 7 } }; })(this);" },
    "a const, a let and a class outside its namespace": {
      "a.ts": `const one = 1; let two = 2; namespace Fab.Account { ${onLoad("one + two + new Four().value")} }`,
      "four.ts": "class Four { value = 4; }",
    },
    "its own global": { "a.ts": "(window as any).Fab = { Account: { onLoad: () => 7 } };" },
    "a const enum of a declaration file": {
      "a.ts": onLoad("Seats.Many"),
      "enums.d.ts": "declare const enum Seats { Many = 7 }",
    },
    "an imported const enum": {
      "a.ts": `import { Seats } from "./b"; ${onLoad("Seats.Many")}`,
      "b.ts": "export const enum Seats { Many = 7 }",
    },
    "a CommonJS package": {
      "a.ts": `import seven from "old"; ${onLoad("seven()")}`,
      "node_modules/old/index.js": 'module.exports = process.env.NODE_ENV === "production" ? require("./b") : null;',
      "node_modules/old/b.js": "module.exports = function () { return 7; };",
    },
    "import = require": {
      "a.ts": `import seven = require("old"); import b = require("./b"); ${onLoad("seven() + b.none")}`,
      "b.ts": "export = { none: 0 };",
      "node_modules/old/index.js": "module.exports = function () { return 7; };",
    },
    "a code page in a comment": { "a.ts": Buffer.from(`// Größe\n${onLoad(7)}`, "latin1") },
    "UTF-16": { "a.ts": Buffer.from(`\uFEFF${onLoad('"Größe €".length')}`, "utf16le") },
  };
  for (const [style, files] of Object.entries(WORKING)) {
    it(`works with ${style}`, async () => expect(await outcome(files)).toBe(7));
  }

  it("works with plain functions, on the window", async () => {
    expect(await outcome({ "a.js": "function onLoad() { return 7; }" }, { global: "window" })).toBe(7);
  });

  for (const [files, message] of [
    [{ "a.ts": "function onLoad() {}" }, /^a.ts would not define Fab.Account: .*Put "export" before/],
    [{ "a.ts": "" }, /^a.ts would not define Fab.Account/],
    [{ "a.ts": "export type A = 1;" }, /^a.ts would not define Fab.Account/],
    [{ "a.js": "const Fab = { Account: { onLoad() {} } };" }, /^a.js would not define Fab.Account/],
    [{ "a.js": "module.exports = { onLoad() {} };" }, /^a.js would not define Fab.Account/],
    [{ "a.ts": `namespace Contoso { ${onLoad(7)} }` }, /its namespace is Contoso/],
    [{ "a.ts": `namespace Fab.Lead { ${onLoad(7)} }` }, /it defines Fab.Lead.onLoad/],
    [{ "a.ts": "namespace Fab.Account { function onLoad() {} }" }, /^a.ts would not define Fab.Account: .*"export"/],
    [{ "a.ts": Buffer.from(`\n${onLoad('"Größe"')}`, "latin1") }, /^a.ts:2: the file is not UTF-8/],
    [
      { "a.ts": 'export * from "./b";', "b.ts": Buffer.from(onLoad('"ö"'), "latin1") },
      /^b.ts:1: the file is not UTF-8/,
    ],
    [
      { "a.ts": onLoad("Size.Big"), "b.d.ts": Buffer.from('declare const enum Size { Big = "groß" }', "latin1") },
      /^b.d.ts:1: the file is not UTF-8/,
    ],
    [{ "a.js": `import "./a.css"; ${onLoad(7)}`, "a.css": "a {}" }, /^a.js: A script cannot import CSS/],
    [{ "a.js": `await 1; ${onLoad(7)}` }, /^a.js: A form's script cannot await outside a function/],
  ]) {
    it(`is refused: ${JSON.stringify(String(Object.values(files)[0]))}`, async () => {
      expect((await built(files)).errors).toEqual([jasmine.stringMatching(message)]);
    });
  }

  it("keeps its own const beside another script's, and shares what that one lacks", async () => {
    const files = {
      "a.js": '"use strict"; const table = "a"; let count = 0; class Tool {} function onA() { return table + count; }',
      "b.js": 'const table = "b"; function onB() { count++; return table + typeof Tool; }',
    };
    const scripts = Object.keys(files).map((entry) => ({ entry, name: `fab_/${entry}`, global: "window" }));
    const { resources } = await built(files, { scripts });
    const window = createContext({});
    for (const { content } of resources) runInContext(String(content), window);
    expect(runInContext("onB() + onA()", window)).toBe("bfunctiona1");
  });

  for (const [text, name] of [
    ["export default { onLoad() {} };", "Fab.Account.default.onLoad"],
    [`export namespace Fab.Account { ${onLoad(7)} }`, "Fab.Account.Fab.Account.onLoad"],
  ]) {
    it(`is warned of when it defines ${name}`, async () => {
      expect((await built({ "a.ts": text })).warnings).toEqual([jasmine.stringContaining(`a.ts defines ${name}.`)]);
    });
  }

  it("is warned of when it takes an imported file's namespace for a global", async () => {
    const files = {
      "a.ts": `import "./b"; ${onLoad("Old.seven")}`,
      "b.ts": "namespace Old { export const seven = 7; }",
    };
    expect((await built(files)).warnings).toEqual([jasmine.stringMatching(/^b.ts declares Old, which importing/)]);
  });

  it("is warned of when it is a module, and uses a namespace that no script holds", async () => {
    const files = {
      "a.ts": `/// <reference path="b.ts" />\n/// <reference path="c.ts" />\n${onLoad("Old.seven + Page.one")}`,
      "b.ts": "namespace Old { export const seven = 7; }",
      "c.ts": "declare const Page: { one: 1 };",
    };
    expect((await built(files)).warnings).toEqual([jasmine.stringMatching(/^a.ts uses a global of b.ts, which no/)]);
  });

  const extending = (target) => ({ "base.json": { compilerOptions: { ...SMALL, target } } });
  for (const [change, files, saved, text] of [
    [
      "the file behind an alias is created",
      { "a.ts": 'export * from "@/b";' },
      { "lib/b.js": onLoad(777) },
      "return 777",
    ],
    [
      "a package is installed",
      { "a.ts": 'export * from "late";' },
      { "node_modules/late/index.js": onLoad(777) },
      "return 777",
    ],
    [
      "a namespace's file is created",
      { "a.ts": `namespace Fab.Account { ${onLoad("Late.value")} }` },
      { "new/late.ts": "namespace Late { export const value = 777; }" },
      "777",
    ],
    [
      "the config that tsconfig.json extends changes",
      { "a.ts": onLoad("Math.x ?? 777"), "tsconfig.json": { extends: "./base" }, ...extending("es2017") },
      extending("esnext"),
      "?? 777",
    ],
  ]) {
    it(`is built again by a watcher when ${change}`, async () => {
      const tsconfig = { compilerOptions: { ...SMALL, paths: { "@/*": ["./lib/*"] } } };
      const scripts = [{ entry: "a.ts", name: "fab_/a.js", global: "Fab.Account" }];
      project.configure({ scripts }, { "tsconfig.json": tsconfig, ...files });
      const builds = watchBuilds(undefined, { typeCheck: false, minify: false });
      await builds.next();
      project.write(saved);
      expect(String((await builds.next()).value.resources[0].content)).toContain(text);
      await builds.return();
    });
  }

  it("is built again by a watcher when it was saved before the watcher knew of it", async () => {
    project.configure({ scripts: [{ entry: "a.ts", name: "fab_/a.js", global: "Fab" }] }, { "a.ts": onLoad(1) });
    const reuse = KeptBundles.prototype.reuse;
    spyOn(KeptBundles.prototype, "reuse").and.callFake(async function (...parameters) {
      const bundle = await reuse.apply(this, parameters);
      await sleep(20);
      if (!bundle.code.includes("777")) project.write({ "a.ts": onLoad(777) });
      return bundle;
    });
    const builds = watchBuilds(undefined, { typeCheck: false, minify: false });
    await builds.next();
    expect(String((await builds.next()).value.resources[0].content)).toContain("777");
    await builds.return();
  });

  it("is bundled again by a watcher only when its own files or the settings change", async () => {
    const scripts = ["a", "b"].map((name) => ({ entry: `${name}.ts`, name: `fab_/${name}.js`, global: name }));
    const files = { "a.ts": 'export * from "./c";', "b.ts": onLoad("Math.x ?? 1"), "c.ts": onLoad(1) };
    project.configure({ scripts }, files);
    const builds = watchBuilds(undefined, { typeCheck: false, minify: false });
    const next = async () => (await builds.next()).value.resources;
    const [, first] = await next();
    project.write({ "c.ts": onLoad(222) });
    const [changed, kept] = await next();
    expect(String(changed.content)).toContain("222");
    expect(kept.sourceMap).toBe(first.sourceMap);
    project.write({ "tsconfig.json": { compilerOptions: { ...SMALL, target: "es2017" } } });
    expect(String((await next())[1].content)).not.toContain("??");
    await builds.return();
  });

  it("has a namespace's handlers checked", async () => {
    const files = {
      "a.ts": `namespace Fab.Account { ${onLoad(7)} }`,
      "f.xml": formWith(["Fab.Account.onload", "fab_/a.js"]),
    };
    const { errors } = await built(files, { forms: [{ table: "account", file: "f.xml" }] });
    expect(errors).toEqual([jasmine.stringContaining('Did you mean "Fab.Account.onLoad"?')]);
  });
});
