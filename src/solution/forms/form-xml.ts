import { compositeParts } from "./composites.js";
import { controlKind, plainGuid } from "./control-kinds.js";
import type { FileContent } from "../xml/decode-text.js";
import {
  createControlNamer,
  type ControlDefinition,
  type FormDefinition,
  type HandlerDefinition,
  type SectionDefinition,
  type TabDefinition,
} from "./form-definition.js";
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

type ControlsReader = (container: XmlElement | undefined, place: ControlDefinition["place"]) => ControlDefinition[];

/** Reads one form, bare or in its `forms/systemform` wrapper. `subject` names the file in errors. */
export function readFormXml(content: FileContent, subject = "The FormXml"): FormDefinition {
  const root = readXml(content, subject);
  const forms = findAll(root, "form");
  const [form] = forms;
  if (!form || forms.length > 1) throw new Error(`${subject} must hold one <form>, and holds ${forms.length}.`);

  const [wrapper] = findAll(root, "systemform");
  const readControls = createControlsReader(form, subject);
  const tabs = select(form, "tabs/tab").map((tab) => readTab(tab, readControls));
  const bands = (["header", "footer"] as const).flatMap((place) => readControls(select(form, place)[0], place));
  const controls = [...tabs.flatMap((tab) => tab.sections).flatMap((section) => section.controls), ...bands];
  const hidden = select(form, "hiddencontrols/data").flatMap(({ attributes }) => attributes.datafieldname ?? []);
  return {
    id: plainGuid(select(wrapper, "formid")[0]?.text) || undefined,
    name: localisedText(select(wrapper, "LocalizedNames/LocalizedName")) || undefined,
    type: findAll(root, "forms")[0]?.attributes.type,
    tabs,
    controls,
    // A header shows a composite whole.
    hiddenColumns: [...hidden, ...bands.flatMap(compositeParts).flatMap(({ column }) => column ?? [])],
    listedColumns: [...controls.filter(({ partOf }) => !partOf).flatMap(({ column }) => column ?? []), ...hidden],
    libraries: select(form, "formLibraries/Library").map((library) => requiredAttribute(library, "name", subject)),
    handlers: findAll(form, "event").flatMap((event) => readHandlers(event, subject)),
    navigation: select(form, "Navigation/NavBar").flatMap(children).map(readNavigationItem),
    parameters: select(form, "formparameters/querystringparameter").flatMap(({ attributes }) => attributes.name ?? []),
  };
}

function readNavigationItem(item: XmlElement): { id: string; label: string; visible: boolean } {
  const titles = select(item, "Titles/Title").map(({ attributes }) => attributes);
  const title = titles.find(({ LCID }) => LCID === "1033") ?? titles[0];
  return { id: item.attributes.Id ?? "", label: title?.Text ?? "", visible: flag(item, "Show", true) };
}

const labelOf = (element: XmlElement): string => localisedText(select(element, "labels/label"));
const nameOf = ({ attributes }: XmlElement): string => attributes.name ?? attributes.id ?? "";

function readTab(tab: XmlElement, readControls: ControlsReader): TabDefinition {
  const columns = select(tab, "columns/column");
  const readSection = (section: XmlElement, tabColumn: number): SectionDefinition => ({
    name: nameOf(section),
    label: labelOf(section),
    showLabel: flag(section, "showlabel", true),
    visible: flag(section, "visible", true),
    tabColumn,
    // One digit for each column: "111" is three.
    cellsPerRow: section.attributes.columns?.length || 1,
    controls: readControls(section, "body").flatMap((control) => [control, ...compositeParts(control)]),
  });
  return {
    name: nameOf(tab),
    label: labelOf(tab),
    visible: flag(tab, "visible", true),
    columnWidths: columns.map(({ attributes }) => parseFloat(attributes.width ?? "") || 100 / columns.length),
    sections: columns.flatMap((column, index) =>
      select(column, "sections/section").map((section) => readSection(section, index)),
    ),
  };
}

function createControlsReader(form: XmlElement, subject: string): ControlsReader {
  const idOf = (control: XmlElement): string =>
    control.attributes.id || control.attributes.datafieldname || requiredAttribute(control, "id", subject);
  const nameControl = createControlNamer(findAll(form, "control").flatMap(({ attributes }) => attributes.id ?? []));
  const descriptions = new Map(
    select(form, "controlDescriptions/controlDescription").map((description) => [
      plainGuid(description.attributes.forControl),
      select(description, "customControl").map(({ attributes }) => attributes),
    ]),
  );

  return (container, place) =>
    select(container, "rows/row/cell").flatMap((cell) =>
      select(cell, "control").map((control): ControlDefinition => {
        const { classid, datafieldname, uniqueid } = control.attributes;
        const components = (uniqueid && descriptions.get(plainGuid(uniqueid))) || [];
        const kinds = [classid, ...components.map(({ id }) => id)].map(controlKind);
        const fallback = flag(control, "indicationOfSubgrid", false) ? "subgrid" : "unknown";
        return {
          name: nameControl(idOf(control)),
          kind: kinds.find((kind) => kind !== "unknown") ?? fallback,
          column: datafieldname || undefined,
          place,
          label: labelOf(cell),
          showLabel: flag(cell, "showlabel", true),
          visible: flag(cell, "visible", true),
          disabled: flag(control, "disabled", false),
          component: components.find(({ name }) => name)?.name,
          parameters: new Map(children(select(control, "parameters")[0]).map(({ name, text }) => [name, text.trim()])),
        };
      }),
    );
}

function readHandlers(event: XmlElement, subject: string): HandlerDefinition[] {
  const read = (path: string, internal: boolean): HandlerDefinition[] =>
    select(event, path).map((handler) => ({
      event: requiredAttribute(event, "name", subject).toLowerCase(),
      target: targetOf(event),
      grid: gridOf(event),
      functionName: requiredAttribute(handler, "functionName", subject),
      library: handler.attributes.libraryName ?? "",
      enabled: flag(handler, "enabled", true),
      internal,
      passExecutionContext: flag(handler, "passExecutionContext", false),
      parameters: handler.attributes.parameters ?? "",
    }));
  return [...read("InternalHandlers/Handler", true), ...read("Handlers/Handler", false)];
}

/** These events belong to a grid's rows if they name a control or lie in a grid's cell, whatever column they name. */
function gridOf(event: XmlElement): string | undefined {
  if (!/^on(change|save|recordselect)$/i.test(event.attributes.name ?? "")) return undefined;
  const [owner] = select(event.parent?.parent as XmlElement | undefined, "control");
  return event.attributes.control || (owner?.attributes.datafieldname ? undefined : owner?.attributes.id);
}

/** An event names its column or control, or else lies within the cell or tab that it belongs to. */
function targetOf(event: XmlElement): string | undefined {
  const owner = event.parent?.parent as XmlElement | undefined;
  const [control] = select(owner, "control");
  const tab = owner?.name === "tab" ? nameOf(owner) : undefined;
  const { attribute, control: named } = event.attributes;
  return attribute || named || control?.attributes.datafieldname || control?.attributes.id || tab;
}
