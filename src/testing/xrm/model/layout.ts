import type { Table } from "../../dataverse/door.js";
import {
  compositeParts,
  type ControlDefinition,
  createControlNamer,
  decodeText,
  type FileContent,
  type FormDefinition,
  readFormXml,
  type TabDefinition,
} from "../../../solution/door.js";
import type { FormColumn, FormOptions, FormSubgrid } from "../options.js";
import { refuseName } from "../refusals.js";
import { gatherFacts, type ColumnFacts } from "./column-facts.js";

export interface Layout {
  definition: FormDefinition;
  columns: ColumnFacts[];
  /** The columns that are on the form only as parts of a composite. */
  partColumns: Set<string>;
}

const ID_PREFIXES = { process: "header_process_", header: "header_", quickview: "quickview_", body: "", hidden: "" };
const EMPTY_FORM: FormDefinition = {
  tabs: [],
  controls: [],
  hiddenColumns: [],
  listedColumns: [],
  libraries: [],
  handlers: [],
};

/** Joins the FormXml, the column list, the steps of process flows and the table's metadata. */
export function layOut(options: FormOptions, table: Table | undefined, steps: ControlDefinition[]): Layout {
  const { formXml, columns, subgrids = {}, quickViews = {} } = options;
  const designed = formXml === undefined ? EMPTY_FORM : readDesign(formXml);
  const designedColumns = new Set([...columnsOf(designed.controls), ...designed.hiddenColumns]);

  const entries = (columns ?? []).map(readEntry);
  const additions = entries.filter(({ name, place }) => place ?? !designed.listedColumns.includes(name));
  const listed = [
    ...additions.filter(({ place }) => place !== "hidden").map(toControl),
    ...Object.entries(subgrids).map(([name, subgrid]) => toSubgrid(name, subgrid)),
  ];
  const nameControl = createControlNamer([...designed.controls, ...listed].map(({ name }) => name));
  for (const { name } of designed.controls) nameControl(name);
  for (const control of listed) control.name = nameControl(control.name);
  const added = listed
    .filter(({ name }) => !steps.some((step) => step.name === name))
    .flatMap((control) => [control, ...(control.place === "body" ? partsOf(control, table) : [])]);

  const controls = [...designed.controls, ...added];
  const views = controls.filter(({ kind }) => kind === "quickview").map(({ name }) => name);
  for (const name of Object.keys(quickViews)) if (!views.includes(name)) refuseName("quick view", name, views);
  const body = added.filter(({ place }) => place === "body");
  const definition = { ...designed, controls, tabs: [...designed.tabs, ...(body.length > 0 ? [toTab(body)] : [])] };

  // A flow's file, like a form's, may name columns that the metadata lacks.
  const fromFiles = new Set([...designedColumns, ...columnsOf(steps.filter(({ kind }) => kind !== "unknown"))]);
  const names = new Set([...designedColumns, ...entries.map(({ name }) => name), ...columnsOf([...added, ...steps])]);
  const named = new Set([...designed.listedColumns, ...entries.map(({ name }) => name), ...columnsOf(steps)]);
  return {
    definition,
    partColumns: new Set([...names].filter((name) => !named.has(name))),
    columns: [...names].map((name) => {
      const kinds = [...controls, ...steps].filter(({ column }) => column === name).map(({ kind }) => kind);
      const descriptions = entries.filter((entry) => entry.name === name);
      const facts = gatherFacts(name, table?.columns.get(name), descriptions, kinds);
      // A real form often comes with metadata that lacks some of its columns. A typed name is more likely misspelt.
      if (table && !table.columns.has(name) && !fromFiles.has(name) && !facts.type) {
        refuseName(`column of ${table.name} named`, name, table.columns.keys());
      }
      return facts;
    }),
  };
}

/** A test's own table may have a column that only has a composite's name. */
function partsOf(control: ControlDefinition, table: Table | undefined): ControlDefinition[] {
  return compositeParts(control).filter(({ column = "" }) => table?.columns.has(column) ?? true);
}

let lastDesign: { text: string; definition: FormDefinition } | undefined;

/** A suite opens one form over and over, and parsing it is most of the cost. */
function readDesign(formXml: FileContent): FormDefinition {
  const text = decodeText(formXml, "The FormXml");
  if (lastDesign?.text !== text) lastDesign = { text, definition: readFormXml(text) };
  return lastDesign.definition;
}

function columnsOf(controls: ControlDefinition[]): string[] {
  return controls.flatMap(({ column }) => column ?? []);
}

function readEntry(entry: string | FormColumn): FormColumn {
  if (typeof entry !== "string") return entry;
  const place = (["process", "header"] as const).find((name) => entry.startsWith(ID_PREFIXES[name]));
  return place ? { name: entry.slice(ID_PREFIXES[place].length), place } : { name: entry };
}

function toControl({
  name,
  place = "body",
  label = "",
  visible = true,
  disabled = false,
}: FormColumn): ControlDefinition {
  return {
    name: ID_PREFIXES[place] + name,
    kind: place === "quickview" ? "quickview" : "unknown",
    column: name,
    place: place === "header" || place === "process" ? place : "body",
    label,
    showLabel: true,
    visible,
    disabled,
    parameters: new Map(),
  };
}

function toSubgrid(name: string, { table, relationship = "", view = "" }: FormSubgrid): ControlDefinition {
  const parameters = new Map(Object.entries({ TargetEntityType: table, RelationshipName: relationship, ViewId: view }));
  return { ...toControl({ name }), kind: "subgrid", column: undefined, parameters };
}

function toTab(controls: ControlDefinition[]): TabDefinition {
  const general = { name: "general", label: "General", visible: true };
  const section = { ...general, showLabel: false, tabColumn: 0, cellsPerRow: 1, controls };
  return { ...general, columnWidths: [100], sections: [section] };
}
