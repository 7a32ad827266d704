import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { generateTypes } from "../../../src/project/types/generate.js";
import { cell, DEPOTS, form, guid, tab, zipped } from "../sources/solutions.js";
import { createCompiler } from "./compiler.js";

function generate(settings = {}) {
  const folder = mkdtempSync(join(tmpdir(), "formwright types "));
  const listed = join(folder, `{${guid(9)}}.xml`);
  writeFileSync(join(folder, "Depots.zip"), zipped(DEPOTS));
  writeFileSync(listed, form(9, "Sales", [tab("general", [cell("name"), cell("sic2")])]).xml);
  const sources = [join(folder, "Depots.zip")];
  const { files } = generateTypes({
    metadata: join(folder, "none"),
    forms: [{ table: "account", file: listed }],
    sources,
    ...settings,
  });
  rmSync(folder, { recursive: true });
  return files;
}

describe("Types generated from a solution", () => {
  const prelude = `
    import type * as forms from "./forms.js";
    declare const form: forms.FabDepotSummaryForm, name: string;`;
  let files, compiler;

  beforeAll(() => {
    files = generate();
    compiler = createCompiler(files, prelude);
  });

  it("compile, and name each form after the form", () => {
    expect(compiler.generatedProblems()).toEqual([]);
    expect(files.get("forms.ts").match(/\w+(?= extends Form)/g)).toEqual([
      "AccountSalesForm",
      "FabDepotSummaryForm",
      "FabDepotSummaryQuickCreateForm",
      "FabRegionForm",
    ]);
  });

  it("keep the name by which a listed form was known", () => {
    compiler.accepts(`same<forms.AccountSalesForm>()(typeOf<forms.Account${guid(9).replaceAll("-", "")}Form>());`);
  });

  it("know a form's tabs and their sections", () => {
    compiler.accepts(`
      form.ui.tabs.get("place").sections.get("place_section").setVisible(false);
      same<Xrm.Controls.Tab | null>()(form.ui.tabs.get(name));
      same<Xrm.Controls.Tab | null>()(form.ui.tabs.get(0));
      same<Xrm.Controls.Tab[]>()(form.ui.tabs.get());
      same<Xrm.Controls.Tab[]>()(form.ui.tabs.get((tab) => tab.getVisible()));
      const typed: typeof form = typeOf<Xrm.FormContext>();
      const tab: Xrm.Controls.Tab = typed.ui.tabs.get("general");
    `);
    compiler.refuses(
      [`form.ui.tabs.get("plaice");`, `"plaice"`],
      [`form.ui.tabs.get("general").sections.get("place_section");`, `"general_section"`],
    );
  });

  it("take a tab or a section whose type the script gives", () => {
    compiler.accepts(`
      same<Xrm.Controls.Tab>()(form.ui.tabs.get<Xrm.Controls.Tab>("added"));
      same<Xrm.Controls.Tab>()(form.ui.tabs.get<Xrm.Controls.Tab>(0));
      same<Xrm.Controls.Section>()(form.ui.tabs.get("place").sections.get<Xrm.Controls.Section>(name));
    `);
    compiler.refuses([`form.ui.tabs.get(form.ui.tabs.get("place"));`, "FormTab"]);
  });

  it("say what is inferred", () => {
    expect(files.get("tables.ts")).toContain("/** sic2 (inferred) */");
  });

  it("follow the config's language", () => {
    const french = generate({ language: 1036 });
    expect(french.get("choices.ts")).toContain("ChambreFroide: 1");
    expect(french.get("forms.ts")).toContain("interface FabDepotRésuméForm ");
  });
});
