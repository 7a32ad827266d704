import { randomUUID } from "node:crypto";
import { mkdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { cell, DEPOTS, form, guid, labels, tab, view, zipped } from "../project/sources/solutions.js";
import { choice, column, compare, literal, lock, stage, stagesOf, step, workflow } from "../solution/xaml.js";
import { CONFIG } from "../support/scratch-project.js";

// A made-up team's solution, with a script as such teams write them.

const SCRIPT = `function onLoad() {
  var form = Xrm.Page;
  var user = Xrm.Utility.getGlobalContext().userSettings;
  var isManager = user.roles.get().some(function (role) { return role.name === "Depot Manager"; });
  form.getControl("fab_name").setDisabled(!isManager);
  form.getControl("WebResource_map").getContentWindow().then(function (frame) { frame.show("from the form"); });
}
async function ask(name) {
  var reply = await fetch("/api/data/v9.2/" + name + "()");
  return reply.ok ? reply.json() : reply.status;
}`;

const MAP = `<!doctype html><script src="../ClientGlobalContext.js.aspx"></script><p></p>
<script>
function show(text) { document.querySelector("p").textContent = text + " to " + GetGlobalContext().userSettings.userName; }
</script>`;

const control = (id, classId, parameters) =>
  `<row><cell id="{${id}}">${labels(id)}<control id="${id}" classid="{${classId}}"><parameters>${parameters}</parameters></control></cell></row>`;

const REGION_CARD = control(
  "RegionCard",
  "5C5600E0-1D6E-4205-A272-BE80DA87FD42",
  `<QuickForms>&lt;QuickFormIds&gt;&lt;QuickFormId entityname="fab_region"&gt;${guid(5)}&lt;/QuickFormId&gt;&lt;/QuickFormIds&gt;</QuickForms>`,
).replace("<control ", '<control datafieldname="fab_regionid" ');

const SUMMARY = form(
  1,
  "Summary",
  [
    tab("general", [
      cell("fab_name", { label: "Name" }),
      cell("fab_kind", { kind: "choice", label: { 1033: "Kind", 1036: "Genre" } }),
      cell("fab_regionid", { kind: "lookup", label: "Region", parameters: { DefaultViewId: `{${guid(11)}}` } }),
      REGION_CARD,
      control("WebResource_map", "9FDF5F91-88B1-47f4-AD53-C11EFC01A01D", "<Url>fab_/map.html</Url>"),
    ]),
  ],
  { onLoad: [["onLoad", "fab_/depot.js"]] },
);

const DEPOTS_OF_REGION = control(
  "Depots",
  "E7A81278-8635-4d9e-8D4D-59480B391C5B",
  `<TargetEntityType>fab_depot</TargetEntityType><RelationshipName>fab_region_depots</RelationshipName><ViewId>{${guid(13)}}</ViewId>`,
);

const PROCESSES = [
  [
    2,
    "Cold stores stay put",
    choice([compare(column("fab_kind"), "Equal", literal("OptionSetValue", 1)), lock("fab_regionid", true)]),
  ],
  [
    4,
    "Opening",
    stagesOf(
      "fab_depot",
      stage(
        { name: "Plan", id: guid(71), next: guid(72) },
        step("fab_bays", { title: "Bays", required: true, classId: "c6d124ca-7eda-4a60-aea9-7fb8d318b68f" }),
      ),
      stage({ name: "Build", id: guid(72) }),
    ),
  ],
];

function solution() {
  const { fab_Depot, fab_Region } = DEPOTS.tables;
  const workflows = PROCESSES.map(
    ([category, name], index) => `<Workflow WorkflowId="{${guid(80 + index)}}" Name="${name}">
      <XamlFileName>/Workflows/${index}.xaml</XamlFileName><Category>${category}</Category><PrimaryEntity>fab_depot</PrimaryEntity></Workflow>`,
  );
  return zipped({
    ...DEPOTS,
    tables: {
      fab_Depot: {
        ...fab_Depot,
        facts: { ...fab_Depot.facts, EntityKeys: "" },
        forms: [
          form(4, { 1033: "Brief", 1036: "Abrégé" }, [tab("general", [cell("fab_name", { label: "Name" })])]),
          SUMMARY,
        ],
        views: [view(13, "fab_depot", 0, ["fab_name", "fab_kind"])],
      },
      fab_Region: {
        ...fab_Region,
        forms: [
          form(3, "Region", [tab("general", [cell("fab_title"), DEPOTS_OF_REGION])]),
          form(5, "Card", [tab("general", [cell("fab_size", { label: "Size" })])], { type: "quick" }),
        ],
      },
    },
    resources: {
      "fab_/depot.js": { text: SCRIPT },
      "fab_/map.html": { type: 1, text: MAP },
      "fab_/broken.html": { type: 1, text: "<script>nowhere();</script>" },
    },
    workflows,
    files: Object.fromEntries(PROCESSES.map(([, , body], index) => [`Workflows/${index}.xaml`, workflow(body)])),
  });
}

/** The folder of a project that holds the solution, for the specs of one `describe`. */
export function useSolutionProject() {
  const folder = join(realpathSync(tmpdir()), `formwright-${randomUUID()}`);
  const config = { ...CONFIG, sources: ["Depots.zip"], customApis: "apis.js", user: { roles: ["Depot Manager"] } };
  beforeAll(() => {
    mkdirSync(folder);
    writeFileSync(join(folder, "formwright.config.json"), JSON.stringify(config));
    writeFileSync(join(folder, "Depots.zip"), solution());
    writeFileSync(
      join(folder, "apis.js"),
      `export const functions = { fab_Count: ({ rows }) => ({ Count: rows("fab_depot").length }) };`,
    );
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
