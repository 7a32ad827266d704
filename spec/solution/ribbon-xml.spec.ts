import { readRibbonXml } from "../../src/solution/ribbons/ribbon-xml.js";
import ribbonXml from "./depot-ribbon.xml";

describe("readRibbonXml", () => {
  const ribbon = readRibbonXml(ribbonXml);

  it("reads buttons in sequence, with their labels and places", () => {
    expect(ribbon.buttons.map(({ label, command, place, table }) => [label, command, place, table])).toEqual([
      ["Merge", "fab.merge", "grid", "fab_depot"],
      ["Inspect", "fab.inspect", "form", "fab_depot"],
    ]);
  });

  it("reads an action's parameters in order and typed", () => {
    expect(ribbon.commands[0].actions).toEqual([
      {
        functionName: "Fab.Depot.inspect",
        library: "fab_/depot.js",
        hasPrefix: true,
        parameters: [
          { crm: "PrimaryControl" },
          { crm: "FirstPrimaryItemId" },
          { value: "café" },
          { value: 3 },
          { value: true },
        ],
      },
    ]);
  });

  it("lists the functions of commands and of rules", () => {
    expect(ribbon.functions.map(({ functionName }) => functionName)).toEqual([
      "Fab.Depot.inspect",
      "Fab.Depot.merge",
      "Fab.Depot.canInspect",
    ]);
  });

  it("finds the ribbon inside a customizations file", () => {
    const inner = ribbonXml.replace(/<\?xml.*\?>/, "");
    expect(readRibbonXml(`<ImportExportXml><Entity>${inner}</Entity></ImportExportXml>`)).toEqual(ribbon);
  });

  it("names what is wrong with a file", () => {
    const read = (from, to) => () => readRibbonXml(ribbonXml.replaceAll(from, to), "r.xml");
    expect(read("RibbonDiffXml", "form")).toThrowError("r.xml holds no <RibbonDiffXml>.");
    expect(read('Value="3"', 'Value="three"')).toThrowError(/"three" is not a number/);
    expect(read("FunctionName", "Name")).toThrowError("r.xml has a <CustomRule> without FunctionName.");
  });
});
