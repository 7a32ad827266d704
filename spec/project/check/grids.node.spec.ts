import { useScratchProject } from "../../support/scratch-project.js";
import { handler, writeDepots } from "../open/depots.js";
import { RUN_TIMEOUT } from "./seeded-project.js";

const SUBGRID = `<row><cell><control id="regions" classid="{E7A81278-8635-4d9e-8D4D-59480B391C5B}">
  <parameters><TargetEntityType>fab_region</TargetEntityType></parameters></control></cell></row>`;

describe("Check, on a form with an editable grid", () => {
  const scratch = useScratchProject();

  it(
    "selects a row, and warns of what fails then",
    async () => {
      const events = [handler("onrecordselect", "onSelect").replace("<event ", '<event control="regions" ')];
      writeDepots(scratch, "function onSelect() {\n  nowhere();\n}", { form: { events, moreRows: SUBGRID } });
      const [{ findings }] = JSON.parse(await scratch.succeeds("check --json")).forms;
      expect(findings).toContain({
        kind: "warning",
        message: jasmine.stringMatching(/selecting a row of regions: ReferenceError: nowhere is not defined/),
        file: "web/depot.js",
        line: 2,
      });
    },
    RUN_TIMEOUT,
  );
});
