import { plainGuid } from "../forms/control-kinds.js";
import { readXml, select, type XmlElement } from "../xml/read-xml.js";
import { Fields, inLanguage, type Languages, preferred, translationsIn } from "./fields.js";
import type { ProcessPart } from "./parts.js";
import type { FileReader, Found } from "./solution-files.js";
import { translated } from "./translate.js";

const CATEGORIES: Record<number, ProcessPart["category"]> = { 2: "businessRule", 4: "businessProcessFlow" };
const ACTION = 3;
const ACTIVE = 1;
const TABLE_SCOPE = 2;

/** The texts of a process's labels in `languages`, by id. Its XAML has those of a process in one language only. */
function labelTexts(workflow: XmlElement, languages: Languages): Map<string, string> {
  return new Map(
    select(workflow, "labels/steplabels").flatMap((label) => {
      const text = preferred(translationsIn(label), languages)?.Label;
      return text && select(label, "label").length > 1 ? [[plainGuid(label.attributes.id), text] as const] : [];
    }),
  );
}

/** Reads a `<Workflow>` that is a business rule or a process flow. */
export function readProcess(
  reader: FileReader,
  { element, name }: Found,
  languages: Languages,
): ProcessPart | undefined {
  const fields = new Fields(element);
  const category = CATEGORIES[fields.number("Category") ?? 0];
  if (!category) return undefined;
  const beside = /\.xaml\.data\.xml$/i.test(name) ? reader.find(name.slice(0, -".data.xml".length)) : undefined;
  const stored = beside ?? reader.find(fields.required("XamlFileName"));
  if (!stored) throw new Error(`The process's file ${fields.text("XamlFileName")} is not there.`);
  const xaml = reader.text(stored);
  if (xaml === undefined) return undefined;
  // A broken one stays, so that its forms say that they run without it.
  const isWellFormed = reader.whole(stored, (subject) => readXml(xaml, subject)) !== undefined;

  const isTableWide = fields.number("ProcessTriggerScope") === TABLE_SCOPE;
  const formIds = [fields.child("FormId"), ...select(element, "ProcessTriggers/ProcessTrigger/formid")];
  const formId = isTableWide ? undefined : formIds.map((id) => plainGuid(id?.text)).find((id) => /[^0-]/.test(id));
  return {
    category,
    table: fields.required("PrimaryEntity").toLowerCase(),
    name: inLanguage(fields.translations("LocalizedNames"), languages)?.Label ?? element.attributes.Name ?? "",
    uniqueName: fields.text("UniqueName"),
    id: plainGuid(element.attributes.WorkflowId) || stored,
    isActive: (fields.number("StateCode") ?? ACTIVE) === ACTIVE,
    scope: isTableWide ? "table" : formId ? "form" : "allForms",
    formId,
    xaml: isWellFormed ? translated(xaml, languages, labelTexts(element, languages)) : xaml,
    file: reader.files.pathOf(stored),
  };
}

/** The name by which a `<Workflow>` that is a custom action is called. */
export function readActionName({ element }: Found, prefix: string): string | undefined {
  const fields = new Fields(element);
  return fields.number("Category") === ACTION ? `${prefix}_${fields.required("UniqueName")}` : undefined;
}
