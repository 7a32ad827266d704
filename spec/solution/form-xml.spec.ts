import fc from "fast-check";
import { createControlNamer } from "../../src/solution/forms/form-definition.js";
import { readFormXml } from "../../src/solution/forms/form-xml.js";
import { readHandlerParameters } from "../../src/solution/forms/handler-parameters.js";
import formXml from "./depot-form.xml";

describe("readFormXml", () => {
  const form = readFormXml(formXml);

  it("reads the form's id, name, libraries and hidden columns", () => {
    expect(form).toEqual(
      jasmine.objectContaining({
        id: "0a1b2c3d-0000-4000-8000-00000000f0f0",
        name: "Depot",
        libraries: ["fab_/depot.js"],
        hiddenColumns: ["fab_code"],
      }),
    );
  });

  it("reads tabs and sections, preferring English labels", () => {
    expect(form.tabs.map(({ label, columnWidths }) => [label, columnWidths])).toEqual([
      ["Summary", [60, 40]],
      ["Details", [100]],
    ]);
    expect(form.tabs[0].sections.map((s) => [s.name, s.label, s.showLabel, s.tabColumn, s.cellsPerRow])).toEqual([
      ["main", "Café & yard", false, 0, 2],
      ["side", "", true, 1, 1],
    ]);
  });

  it("gives each control its run-time name, and a code component the kind that it replaces", () => {
    expect(form.controls.map(({ name, kind, place }) => `${place} ${kind} ${name}`)).toEqual([
      "body text fab_name",
      "body lookup fab_regionid",
      "body lookup fab_townid",
      "body quickview region_card",
      "body integer fab_bays",
      "body lookup fab_regionid1",
      "body datetime fab_opened",
      "header lookup header_fab_regionid",
    ]);
  });

  it("reads handlers, wherever the event stands", () => {
    expect(form.handlers.map((h) => [h.event, h.target, h.functionName, h.enabled, h.internal])).toEqual([
      ["tabstatechange", "details", "Fab.Depot.onTab", true, false],
      ["onload", undefined, "AppCommon.onLoad", true, true],
      ["onload", undefined, "window.Fab.Depot.onLoad", true, false],
      ["onload", undefined, "Fab.Depot.retired", false, false],
      ["onchange", "fab_name", "Fab.Depot.onName", true, false],
    ]);
  });

  const utf16 = (text, littleEndian) => {
    const view = new DataView(new ArrayBuffer(text.length * 2));
    for (let index = 0; index < text.length; index++) view.setUint16(index * 2, text.charCodeAt(index), littleEndian);
    return new Uint8Array(view.buffer);
  };
  const latin1 = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));
  const spellings = {
    "a BOM": `\uFEFF${formXml}`,
    CRLF: formXml.replaceAll("\n", "\r\n"),
    "blank lines before the declaration": `\n\n${formXml}`,
    "UTF-8 bytes with a BOM": new TextEncoder().encode(`\uFEFF${formXml}`),
    "UTF-8 bytes that declare UTF-16": new TextEncoder().encode(formXml.replace("utf-8", "utf-16")),
    "UTF-16 LE": utf16(`\uFEFF${formXml}`, true),
    "UTF-16 BE": utf16(`\uFEFF${formXml}`, false),
    "UTF-16 without a BOM": utf16(formXml, true),
    "a declared code page": latin1(formXml.replace("utf-8", "windows-1252")),
  };
  for (const [name, content] of Object.entries(spellings)) {
    it(`reads the same from ${name}`, () => expect(readFormXml(content)).toEqual(form));
  }

  const refusals = {
    "an undeclared code page": [latin1(formXml), /a\.xml cannot be read as UTF-8/],
    "UTF-16 that was read as UTF-8": [new TextDecoder().decode(utf16(formXml, true)), /pass its bytes/],
    "a cut-off file": [formXml.slice(0, 900), /a\.xml is not well-formed XML.*line \d+/],
    "an empty file": ["\uFEFF\r\n", "a.xml is empty."],
    "another kind of file": ["<savedquery/>", /must hold one <form>, and holds 0/],
    "several forms": ["<forms><form/><form/></forms>", /holds 2/],
    "a declared entity": ['<!DOCTYPE form [<!ENTITY a "b">]><form>&a;</form>', /not well-formed/],
    "deep nesting": ["<form>".repeat(101) + "</form>".repeat(101), /more than 100 levels/],
    "nesting that would overflow the stack": ["<a>".repeat(50_000) + "</a>".repeat(50_000), /more than 100 levels/],
    "what is no file": [{ default: formXml }, /text or its bytes/],
  };
  for (const [name, [content, message]] of Object.entries(refusals)) {
    it(`refuses ${name}`, () => expect(() => readFormXml(content, "a.xml")).toThrowError(message));
  }

  it("either reads a damaged file or refuses it by name", () => {
    const damage = fc.tuple(fc.nat(formXml.length), fc.nat(80), fc.string({ maxLength: 4 }));
    fc.assert(
      fc.property(damage, ([start, length, text]) => {
        try {
          readFormXml(formXml.slice(0, start) + text + formXml.slice(start + length), "a.xml");
        } catch (error) {
          expect(error.message).toMatch(/^a\.xml /);
        }
      }),
      { seed: 4, numRuns: 300 },
    );
  });
});

describe("Run-time control names", () => {
  const name = (...ids) => ids.map(createControlNamer(ids));

  it("number repeats, in a process flow after an underscore", () => {
    expect(name("a", "a", "a")).toEqual(["a", "a1", "a2"]);
    expect(name("header_process_a", "header_process_a")).toEqual(["header_process_a", "header_process_a_1"]);
  });

  it("never take another column's name", () => {
    expect(name("phone", "phone", "phone1")).toEqual(["phone", "phone2", "phone1"]);
  });
});

describe("readHandlerParameters", () => {
  const read = (parameters) => readHandlerParameters({ functionName: "Fab.onLoad", parameters });

  it("reads JavaScript literals", () => {
    expect(read("")).toEqual([]);
    expect(read(`'a, b', "c", -1.5, null, { tiers: [{ x: 'y' }], }, // note`)).toEqual([
      "a, b",
      "c",
      -1.5,
      null,
      { tiers: [{ x: "y" }] },
    ]);
  });

  it("evaluates nothing", () => {
    expect(() => read("Date.now()")).toThrowError(/parameters of Fab\.onLoad are not a list of literals/);
  });
});
