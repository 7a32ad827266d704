import { useScratchProject } from "../../support/scratch-project.js";
import { writeDepots } from "../open/depots.js";
import { RUN_TIMEOUT } from "./seeded-project.js";

const SUBGRID = `<row><cell><control id="regions" classid="{E7A81278-8635-4d9e-8D4D-59480B391C5B}">
  <parameters><TargetEntityType>fab_region</TargetEntityType></parameters></control></cell></row>`;
const state = (name) => `<FormStateRule State="${name}"/>`;
const value = (column, text, more = "") => `<ValueRule Field="${column}" Value="${text}" ${more}/>`;
const either = (...alternatives) => `<OrRule>${alternatives.map((all) => `<Or>${all}</Or>`).join("")}</OrRule>`;
const IS_NEW = "!control.data.entity.getId()";
const valueOf = (column) => `control.getAttribute("${column}").getValue()`;
const SELECTED = "control.getGrid().getSelectedRows().getLength()";

/** Each is a button whose custom rule stands behind a `guard`, and slips only `when` that holds. */
const RULES = {
  behindOption: { guard: value("fab_kind", 2), when: `${valueOf("fab_kind")} === 2` },
  behindText: { guard: value("fab_name", "Quay"), when: `${valueOf("fab_name")} === "Quay"` },
  behindLockedEmpty: { guard: state("Existing") + value("fab_code", "null"), when: `${valueOf("fab_code")} === null` },
  behindNewFilled: {
    guard: state("Create") + value("fab_code", "null", 'InvertResult="true"'),
    when: `${valueOf("fab_code")} && control.ui.getFormType() === 1`,
  },
  behindInactive: { guard: state("Disabled"), when: "control.ui.getFormType() === 4" },
  behindReadOnly: { guard: state("ReadOnly"), when: "control.ui.getFormType() === 3" },
  onHomeGrid: { at: "HomepageGrid", when: `control.getGridType() === 1 && ${SELECTED} === 1` },
  behindNoSelection: { at: "HomepageGrid", guard: '<SelectionCountRule Maximum="0"/>', when: `${SELECTED} === 0` },
  onSubgrid: { table: "fab_region", at: "SubGrid", when: "control.getGridType() === 2" },
  ofMicrosoft: { command: "Mscrm.DeleteSelectedRecord", at: null, when: "control.getGridType() === 1" },
  behindAbsentColumn: { guard: value("fab_gone", 1), kind: "warning" },
  forOutlook: { guard: '<CrmClientTypeRule Type="Outlook"/>', kind: "warning" },
  behindEitherState: { guard: either(state("Disabled"), state("ReadOnly")), when: "control.ui.getFormType() > 2" },
  behindEitherValue: {
    guard: either(value("fab_name", "Quay"), value("fab_code", "Q")),
    when: `${valueOf("fab_code")} === "Q"`,
  },
  withNoRowSelected: { at: "HomepageGrid", when: `${SELECTED} === 0` },
  withNoSubgridRowSelected: { table: "fab_region", at: "SubGrid", when: `${SELECTED} === 0` },
  onHomeGridForRole: {
    at: "HomepageGrid",
    when: `GetGlobalContext().userSettings.roles.get().some((role) => role.name === "Dock Master")`,
  },
  underItsParent: { table: "fab_region", at: "SubGrid", guard: '<FormEntityContextRule EntityName="fab_depot"/>' },
  newBehindUnknownRule: { rule: "Mscrm.FormStateExistingOrReadOnly", when: IS_NEW, kind: "warning" },
  storedBehindUnknownRule: { rule: "Mscrm.FormStateExistingOrReadOnly" },
  afterAlternative: {
    guard: `<OrRule><Or>${state("Create")}</Or><Or>`,
    end: "</Or></OrRule>",
    when: IS_NEW,
    kind: "warning",
  },
  withoutButton: { at: null, kind: "warning" },
};
const MISSING = {
  missingBehindValue: { guard: value("fab_name", "Quay") },
  missingOnHomeGrid: { at: "HomepageGrid" },
  missingOnOtherForms: { at: "SubGrid" },
};
const SOUND = {
  sound: { guard: state("Existing"), when: "control.ui.getFormType() !== 2" },
  soundBehindEither: { guard: either(state("Existing"), state("ReadOnly")), when: IS_NEW },
  soundWithSelection: { at: "HomepageGrid", rule: "Mscrm.SelectionCountAtLeastOne", when: `${SELECTED} === 0` },
  soundForFormsOnly: { at: "HomepageGrid", guard: '<EntityRule Context="Form" EntityName="fab_depot"/>' },
  soundForOtherParent: { table: "fab_region", at: "SubGrid", guard: '<FormEntityContextRule EntityName="account"/>' },
  soundOnList: {
    at: "HomepageGrid",
    when: `Xrm.Utility.getPageContext().input.pageType !== "entitylist" || !/entitylist/.test(top.location) || window.onLoad`,
  },
};
/** Each has a body of its own, and one finding. */
const WRITTEN = {
  readsFormOnList: {
    at: "HomepageGrid",
    body: `Xrm["Page"].data.entity;`,
    kind: "error",
    says: "home grid has no form",
  },
  callsFormLibrary: { at: "HomepageGrid", body: "onLoad();", kind: "warning", says: "not have loaded fab_/depot.js" },
  callsAbsentLibrary: {
    guard: '<CustomRule FunctionName="isNaN" Library="$webresource:other_/common.js"/>',
    body: "Common.ask();",
    kind: "missing-data",
    says: "Common is not defined. It may come from other_/common.js",
  },
  neverAnswers: {
    body: "return new Promise(() => {});",
    kind: "warning",
    says: "neverAnswers has not settled after 10 s",
  },
};

function ribbonOf(ofTable) {
  const seeds = Object.entries({ ...RULES, ...MISSING, ...SOUND, ...WRITTEN }).filter(
    ([, { table = "fab_depot" }]) => table === ofTable,
  );
  const each = (write) =>
    seeds.map(([name, seed]) => write(name, { at: "Form", guard: "", command: name, ...seed })).join("");
  const button = (name, { at, command }) =>
    at
      ? `<CustomAction Id="${name}" Location="Mscrm.${at}.${ofTable}.MainTab.Controls._children">
      <CommandUIDefinition><Button Id="${name}" Command="${command}"/></CommandUIDefinition></CustomAction>`
      : "";
  const definition = (name, { command, rule }) =>
    `<CommandDefinition Id="${command}"><EnableRules>${rule ? `<EnableRule Id="${rule}"/>` : ""}<EnableRule Id="${name}"/></EnableRules></CommandDefinition>`;
  const rule = (name, { guard, end = "" }) => `<EnableRule Id="${name}">${guard}
    <CustomRule FunctionName="${name}" Library="$webresource:fab_/ribbon.js"><CrmParameter Value="SelectedControl"/></CustomRule>
    ${end}</EnableRule>`;
  return `<RibbonDiffXml><CustomActions>${each(button)}</CustomActions>
    <CommandDefinitions>${each(definition)}</CommandDefinitions>
    <RuleDefinitions><EnableRules>${each(rule)}</EnableRules></RuleDefinitions></RibbonDiffXml>`;
}

describe("Check, on a ribbon", () => {
  const scratch = useScratchProject();
  let run;
  let findings;
  const check = async () => {
    const functions = Object.entries({ ...RULES, ...SOUND, ...WRITTEN }).map(
      ([name, { when = "true", body = `if (${when}) throw new Error("In ${name}");` }]) =>
        `function ${name}(control) { ${body} }`,
    );
    const tables = ["fab_depot", "fab_region"];
    writeDepots(scratch, "function onLoad() {}", {
      form: { moreRows: SUBGRID },
      config: { ribbons: tables.map((table) => ({ table, file: `${table}.xml` })) },
      resources: { "fab_/ribbon.js": functions.join("\n") },
      files: Object.fromEntries(tables.map((table) => [`${table}.xml`, ribbonOf(table)])),
    });
    [{ findings }] = JSON.parse((await scratch.run("check --json")).output).forms;
  };
  beforeEach(() => (run ??= check()), RUN_TIMEOUT);
  const kindsFor = (text) => findings.filter(({ message }) => message.includes(text)).map(({ kind }) => kind);

  for (const [name, { kind = "error" }] of Object.entries(RULES))
    it(`has one ${kind} for the rule ${name}`, () => expect(kindsFor(`In ${name}.`)).toEqual([kind]));

  for (const name of Object.keys(MISSING))
    it(`has one error for the function ${name}`, () => expect(kindsFor(`${name} does not exist`)).toEqual(["error"]));

  for (const [name, { kind, says }] of Object.entries(WRITTEN))
    it(`has one ${kind} for the rule ${name}`, () => expect(kindsFor(says)).toEqual([kind]));

  it("has nothing else, so it runs no rule in a state that its guard rules out", () => {
    const others = findings.filter(({ message }) => !/Xrm.Page is deprecated|common.js is not in/.test(message));
    expect(others.length).toBe(Object.keys({ ...RULES, ...MISSING, ...WRITTEN }).length);
  });
});
