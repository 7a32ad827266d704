import type { ControlKind } from "./control-kinds.js";

export interface ControlDefinition {
  /** The name at run time: a repeated `parentid` is `parentid1`. */
  name: string;
  /** A code component has the kind of the control that it replaces. */
  kind: ControlKind;
  /** A quick view has the column of its lookup. */
  column?: string;
  place: "body" | "header" | "footer" | "process";
  label: string;
  showLabel: boolean;
  visible: boolean;
  disabled: boolean;
  /** The name of the code component that draws it. */
  component?: string;
  /** The name of the composite control, such as `fullname`, in whose place it is drawn. */
  partOf?: string;
  parameters: ReadonlyMap<string, string>;
}

export interface SectionDefinition {
  name: string;
  label: string;
  showLabel: boolean;
  visible: boolean;
  /** Which of its tab's columns it stands in, from 0. */
  tabColumn: number;
  cellsPerRow: number;
  controls: ControlDefinition[];
}

export interface TabDefinition {
  name: string;
  label: string;
  visible: boolean;
  /** In per cent. */
  columnWidths: number[];
  sections: SectionDefinition[];
}

export interface HandlerDefinition {
  /** In lower case: `onload`, `onsave`, `onchange`, `tabstatechange`… */
  event: string;
  /** The column, control or tab whose event it is; absent for the form's own. */
  target?: string;
  /** The editable grid whose rows raise it. The target of its OnChange is a column of those rows. */
  grid?: string;
  /** As registered: dotted, and perhaps starting with `window.`. */
  functionName: string;
  library: string;
  enabled: boolean;
  /** One of Microsoft's own, whose library no project holds. */
  internal: boolean;
  passExecutionContext: boolean;
  /** As typed in the designer; `readHandlerParameters` gives the values. */
  parameters: string;
}

export interface FormDefinition {
  /** Bare and lower case. A `<form>` without its `systemform` wrapper has neither id nor name. */
  id?: string;
  name?: string;
  /** As its `<forms>` wrapper says: `main`, `quickCreate`, `quick`… */
  type?: string;
  tabs: TabDefinition[];
  /** Every control: body, header, footer, process flow. */
  controls: ControlDefinition[];
  /** Columns that have an attribute and no control. */
  hiddenColumns: string[];
  /** The columns that the file names, which leaves out those that are only parts of a composite. */
  listedColumns: string[];
  libraries: string[];
  handlers: HandlerDefinition[];
  /** The entries for related tables that the maker has changed. The platform adds the others. */
  navigation?: { id: string; label: string; visible: boolean }[];
  /** The names of the custom parameters that it can be opened with. */
  parameters?: string[];
}

/** Gives out run-time names: the first control keeps its id and repeats are numbered, in a process flow after `_`. */
export function createControlNamer(ids: Iterable<string>): (id: string) => string {
  // A repeat of `telephone` must not take the name of the column `telephone1`.
  const reserved = new Set(ids);
  const taken = new Set<string>();
  return (id) => {
    const separator = id.startsWith("header_process_") ? "_" : "";
    let name = id;
    for (let repeat = 1; taken.has(name) || (name !== id && reserved.has(name)); repeat++) {
      name = `${id}${separator}${repeat}`;
    }
    taken.add(name);
    return name;
  };
}
