import type { Table } from "../../dataverse/door.js";
import {
  type ControlDefinition,
  createControlNamer,
  decodeText,
  type FileContent,
  type FormDefinition,
  readFormXml,
  type TabDefinition,
} from "../../../solution/door.js";
import type { FormColumn, FormOptions } from "../options.js";
import { refuseName } from "../refusals.js";
import { gatherFacts, type ColumnFacts } from "./column-facts.js";

export interface Layout {
  definition: FormDefinition;
  columns: ColumnFacts[];
}

const ID_PREFIXES = { process: "header_process_", header: "header_", quickview: "quickview_", body: "", hidden: "" };
const EMPTY_FORM: FormDefinition = { tabs: [], controls: [], hiddenColumns: [], libraries: [], handlers: [] };

/** Joins the FormXml, the column list and the table's metadata. */
export function layOut(options: FormOptions, table: Table | undefined): Layout {
  const { formXml, columns, subgrids = {}, quickViews = {} } = options;
  const designed = formXml === undefined ? EMPTY_FORM : readDesign(formXml);
  const designedColumns = new Set([...columnsOf(designed.controls), ...designed.hiddenColumns]);

  const entries = (columns ?? []).map(readEntry);
  const additions = entries.filter(({ name, place }) => place ?? !designedColumns.has(name));
  const added = [
    ...additions.filter(({ place }) => place !== "hidden").map(toControl),
    ...Object.entries(subgrids).map(([name, subgrid]) => toSubgrid(name, subgrid.table, subgrid.relationship)),
  ];
  const nameControl = createControlNamer([...designed.controls, ...added].map(({ name }) => name));
  for (const { name } of designed.controls) nameControl(name);
  for (const control of added) control.name = nameControl(control.name);

  const controls = [...designed.controls, ...added];
  const views = controls.filter(({ kind }) => kind === "quickview").map(({ name }) => name);
  for (const name of Object.keys(quickViews)) if (!views.includes(name)) refuseName("quick view", name, views);
  const body = added.filter(({ place }) => place === "body");
  const definition = { ...designed, controls, tabs: [...designed.tabs, ...(body.length > 0 ? [toTab(body)] : [])] };

  const names = new Set([...designedColumns, ...entries.map(({ name }) => name)]);
  return {
    definition,
    columns: [...names].map((name) => {
      const kinds = controls.filter(({ column }) => column === name).map(({ kind }) => kind);
      const descriptions = entries.filter((entry) => entry.name === name);
      const facts = gatherFacts(name, table?.columns.get(name), descriptions, kinds);
      // A real form often comes with metadata that lacks some of its columns. A typed name is more likely misspelt.
      if (table && !table.columns.has(name) && !designedColumns.has(name) && !facts.type) {
        refuseName(`column of ${table.name} named`, name, table.columns.keys());
      }
      return facts;
    }),
  };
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

function toSubgrid(name: string, table: string, relationship = ""): ControlDefinition {
  const parameters = new Map(Object.entries({ TargetEntityType: table, RelationshipName: relationship }));
  return { ...toControl({ name }), kind: "subgrid", column: undefined, parameters };
}

function toTab(controls: ControlDefinition[]): TabDefinition {
  const general = { name: "general", label: "General", visible: true };
  const section = { ...general, showLabel: false, tabColumn: 0, cellsPerRow: 1, controls };
  return { ...general, columnWidths: [100], sections: [section] };
}
