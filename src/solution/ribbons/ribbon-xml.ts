import { libraryName } from "../package/library-name.js";
import type { FileContent } from "../xml/decode-text.js";
import {
  children,
  findAll,
  flag,
  localisedText,
  readXml,
  requiredAttribute,
  select,
  type XmlElement,
} from "../xml/read-xml.js";

/** A value that the platform supplies, such as `PrimaryControl`, or a literal. */
export type RibbonParameter = { crm: string } | { value: string | number | boolean };

export interface RibbonFunction {
  functionName: string;
  /** The web resource's name, without `$webresource:`. */
  library: string;
  /** Whether the file has that prefix. */
  hasPrefix: boolean;
  parameters: RibbonParameter[];
}

export interface RuleCondition {
  /** The element's name: `CustomRule`, `SelectionCountRule`, `FormStateRule`, `OrRule`… */
  type: string;
  attributes: Readonly<Record<string, string>>;
  inverted: boolean;
  /** Of a `CustomRule`. */
  call?: RibbonFunction;
  /** Of an `OrRule`: it passes when all the conditions of one alternative do. */
  alternatives?: RuleCondition[][];
}

export interface RuleDefinition {
  id: string;
  /** Absent for a rule that the file only refers to, such as Microsoft's own. */
  conditions?: RuleCondition[];
}

export interface CommandDefinition {
  id: string;
  enableRules: RuleDefinition[];
  displayRules: RuleDefinition[];
  actions: RibbonFunction[];
}

export interface ButtonDefinition {
  id: string;
  label: string;
  command: string;
  place: "form" | "grid" | "subgrid" | "other";
  /** The table that its location names. */
  table?: string;
  sequence: number;
}

export interface RibbonDefinition {
  /** In the order of their `Sequence`. */
  buttons: ButtonDefinition[];
  commands: CommandDefinition[];
  enableRules: RuleDefinition[];
  /** Every function that a command or a rule calls. */
  functions: RibbonFunction[];
}

const PLACES = { Form: "form", HomepageGrid: "grid", SubGrid: "subgrid" } as const;
const LOCATION = /^Mscrm\.(Form|HomepageGrid|SubGrid)\.([^.]+)\./;

/** Reads every `RibbonDiffXml` in a file. `subject` names the file in errors. */
export function readRibbonXml(content: FileContent, subject = "The RibbonDiffXml"): RibbonDefinition {
  const ribbons = findAll(readXml(content, subject), "RibbonDiffXml");
  if (ribbons.length === 0) throw new Error(`${subject} holds no <RibbonDiffXml>.`);
  const all = (path: string): XmlElement[] => ribbons.flatMap((ribbon) => select(ribbon, path));
  const idOf = (element: XmlElement): string => requiredAttribute(element, "Id", subject);

  const readRules = (path: string): RuleDefinition[] =>
    all(`RuleDefinitions/${path}`).map((rule) => ({ id: idOf(rule), conditions: readConditions(rule, subject) }));
  const enableRules = readRules("EnableRules/EnableRule");
  const displayRules = readRules("DisplayRules/DisplayRule");
  const resolve = (references: XmlElement[], rules: RuleDefinition[]): RuleDefinition[] =>
    references.map(idOf).map((id) => rules.find((rule) => rule.id === id) ?? { id });

  const commands = all("CommandDefinitions/CommandDefinition").map((command) => ({
    id: idOf(command),
    enableRules: resolve(select(command, "EnableRules/EnableRule"), enableRules),
    displayRules: resolve(select(command, "DisplayRules/DisplayRule"), displayRules),
    actions: select(command, "Actions/JavaScriptFunction").map((action) => readFunction(action, subject)),
  }));
  const labels = new Map(
    all("LocLabels/LocLabel").map((label) => [
      `$LocLabels:${idOf(label)}`,
      localisedText(select(label, "Titles/Title")),
    ]),
  );
  return {
    buttons: all("CustomActions/CustomAction")
      .flatMap((action) => readButtons(action, labels, subject))
      .sort((first, second) => first.sequence - second.sequence),
    commands,
    enableRules,
    functions: [...commands.flatMap((command) => command.actions), ...ruleCalls(enableRules)],
  };
}

/** The conditions, with those within each `OrRule` in its place. */
export function leavesOf(conditions: RuleCondition[] = []): RuleCondition[] {
  return conditions.flatMap((condition) =>
    condition.alternatives ? leavesOf(condition.alternatives.flat()) : condition,
  );
}

/** The functions that the rules call. */
export function ruleCalls(rules: RuleDefinition[]): RibbonFunction[] {
  return rules.flatMap(({ conditions }) => leavesOf(conditions)).flatMap(({ call }) => call ?? []);
}

function readButtons(action: XmlElement, labels: Map<string, string>, subject: string): ButtonDefinition[] {
  const [, place, table] = LOCATION.exec(action.attributes.Location ?? "") ?? [];
  return findAll(action, "Button").map((button) => {
    const id = requiredAttribute(button, "Id", subject);
    const { LabelText = id, Command = "", Sequence = action.attributes.Sequence } = button.attributes;
    return {
      id,
      label: labels.get(LabelText) ?? LabelText,
      command: Command,
      place: place ? PLACES[place as keyof typeof PLACES] : "other",
      table: table === "{!EntityLogicalName}" ? undefined : table,
      sequence: Number(Sequence) || 0,
    };
  });
}

function readConditions(rule: XmlElement, subject: string): RuleCondition[] {
  return children(rule).map((condition) => ({
    type: condition.name,
    attributes: { ...condition.attributes },
    inverted: flag(condition, "InvertResult", false),
    call: condition.name === "CustomRule" ? readFunction(condition, subject) : undefined,
    alternatives:
      condition.name === "OrRule" ? select(condition, "Or").map((or) => readConditions(or, subject)) : undefined,
  }));
}

function readFunction(element: XmlElement, subject: string): RibbonFunction {
  const { Library = "" } = element.attributes;
  const library = libraryName(Library);
  return {
    functionName: requiredAttribute(element, "FunctionName", subject),
    library,
    hasPrefix: library !== Library,
    parameters: children(element).map((parameter) => readParameter(parameter, subject)),
  };
}

function readParameter(parameter: XmlElement, subject: string): RibbonParameter {
  switch (parameter.name) {
    case "CrmParameter":
      return { crm: requiredAttribute(parameter, "Value", subject) };
    case "StringParameter":
      return { value: parameter.attributes.Value ?? "" };
    case "BoolParameter":
      return { value: flag(parameter, "Value", false) };
    case "IntParameter":
    case "DecimalParameter": {
      const text = requiredAttribute(parameter, "Value", subject);
      if (Number.isFinite(Number(text))) return { value: Number(text) };
      throw new Error(`${subject} has a <${parameter.name}> whose value "${text}" is not a number.`);
    }
    default:
      throw new Error(`${subject} has <${parameter.name}> where a function's parameter belongs.`);
  }
}
