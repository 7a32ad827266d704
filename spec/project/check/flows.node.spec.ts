import { stage, stagesOf, step, workflow } from "../../solution/xaml.js";
import { useScratchProject } from "../../support/scratch-project.js";
import { writeDepots } from "../open/depots.js";
import { zipped } from "../sources/solutions.js";
import { RUN_TIMEOUT } from "./seeded-project.js";

const [PLAN, BUILD, FLOW] = [1, 2, 3].map((last) => `00000000-0000-4000-8000-00000000b00${last}`);
const XAML = workflow(
  stagesOf(
    "fab_depot",
    stage({ name: "Plan", id: PLAN, next: BUILD }, step("fab_approved", { required: true })),
    stage({ name: "Build", id: BUILD }),
  ),
);
const OPENING = `<Workflow WorkflowId="{${FLOW}}" Name="Opening"><XamlFileName>/Workflows/Opening.xaml</XamlFileName>
  <Category>4</Category><StateCode>1</StateCode><PrimaryEntity>fab_depot</PrimaryEntity></Workflow>`;
const SCRIPT = `function onLoad(context) { context.getFormContext().data.process.addOnStageChange(function () {
  nowhere();
}); }`;

describe("Check, on a form with a process flow", () => {
  const scratch = useScratchProject();

  it(
    "passes a required yes/no step, and finds a slip in the change of stage",
    async () => {
      writeDepots(scratch, SCRIPT, {
        config: { sources: ["flows.zip"] },
        files: {
          "flows.zip": zipped({ name: "Flows", workflows: [OPENING], files: { "Workflows/Opening.xaml": XAML } }),
          "metadata/fab_depot.json": { columns: { fab_approved: "boolean" } },
          "rows.json": { fab_depot: [{ fab_name: "Harbour" }] },
        },
      });
      const [{ findings }] = JSON.parse((await scratch.run("check --json")).output).forms;
      expect(findings).toContain({
        kind: "error",
        message: jasmine.stringMatching(/moving on from the stage Plan: ReferenceError: nowhere is not defined/),
        file: "web/depot.js",
        line: 2,
      });
    },
    RUN_TIMEOUT,
  );
});
