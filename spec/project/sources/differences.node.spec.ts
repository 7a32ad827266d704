import { readFormXml } from "../../../src/solution/door.js";
import { cell, DEPOT_FORM, DEPOTS, form, guid, tab, unpacked, useSources, zipped } from "./solutions.js";

const outline = ({ xml }) =>
  readFormXml(xml).tabs.map(
    ({ name, sections }) =>
      `${name}: ${sections[0].controls.map((control) => control.name + (control.visible ? "" : " (hidden)")).join(", ")}`,
  );

describe("A form that is only a difference", () => {
  const project = useSources();
  const difference = form(1, "Summary", [
    tab("general", [
      cell("fab_bays", { marks: 'solutionaction="Added" ordinalvalue="10001"' }),
      cell("fab_kind", { marks: 'solutionaction="Modified" visible="false"' }),
    ]),
    tab("place", [cell("fab_regionid")], { marks: 'solutionaction="Removed"' }),
    tab("dates", [cell("fab_opened")], { marks: 'solutionaction="Added" ordinalvalue="0"' }),
  ]);
  const addOn = { name: "AddOn", managed: true, tables: { fab_Depot: { forms: [difference] } } };
  const MERGED = ["dates: fab_opened", "general: fab_name, fab_bays, fab_kind (hidden)"];
  const ALONE = ["general: fab_bays, fab_kind (hidden)", "dates: fab_opened"];
  const listed = { forms: [{ table: "fab_depot", file: "depot.xml" }] };

  it("merges over its base", () => {
    const [merged] = project.read({ "crm/a.zip": zipped(addOn), "crm/b.zip": zipped(DEPOTS) }).forms;
    expect([outline(merged), merged.isPartial]).toEqual([MERGED, false]);
    expect(readFormXml(merged.xml).handlers.length).toBe(1);
    expect(merged.layers.map(({ source }) => source.name)).toEqual(["Depots", "AddOn"]);
  });

  it("opens without its removed parts, as partial, when the base is not there", () => {
    const [alone] = project.read({ "crm/a.zip": zipped(addOn) }).forms;
    expect([outline(alone), alone.isPartial]).toEqual([ALONE, true]);
  });

  it("says so when it is listed under forms too", async () => {
    const [alone] = project.read({ "depot.xml": difference.xml }, { ...listed, sources: [] }).forms;
    expect([outline(alone), alone.isPartial]).toEqual([ALONE, true]);
    expect((await project.run("build")).errors).toContain("warning: depot.xml is a partial form");
  });

  it("merges, when listed, over a solution's form or another listed one", () => {
    const { forms } = project.read({ "depot.xml": difference.xml, "crm/b.zip": zipped(DEPOTS) }, listed);
    expect([outline(forms[0]), forms.length]).toEqual([MERGED, 3]);
    const both = { sources: [], forms: [...listed.forms, { table: "fab_depot", file: "base.xml" }] };
    expect(project.read({ "base.xml": DEPOT_FORM.xml }, both).forms.map(outline)).toEqual([MERGED]);
  });

  it("gives way to its whole twin, whichever of the two is the managed one", () => {
    const path = (ending) => `crm/Entities/fab_Depot/FormXml/main/{${guid(1)}}${ending}.xml`;
    const whole = outline(DEPOT_FORM);
    expect(outline(project.read({ ...unpacked("crm", DEPOTS), [path("_managed")]: difference.xml }).forms[0])).toEqual(
      whole,
    );
    expect(outline(project.read({ [path("")]: difference.xml, [path("_managed")]: DEPOT_FORM.xml }).forms[0])).toEqual(
      whole,
    );
  });
});
