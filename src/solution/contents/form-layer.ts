import { plainGuid } from "../forms/control-kinds.js";
import type { FormDefinition } from "../forms/form-definition.js";
import { readFormXml } from "../forms/form-xml.js";
import { children, findAll, type XmlElement } from "../xml/read-xml.js";
import { Fields, inLanguage, type Languages } from "./fields.js";
import type { FormPart, Origin } from "./parts.js";

export type FormType = FormPart["type"] | "quickView";

/** By the name that solutions give them, in lower case. Cards, dashboards and mobile forms run no scripts. */
export const FORM_TYPES: ReadonlyMap<string, FormType> = new Map([
  ["main", "main"],
  ["quickcreate", "quickCreate"],
  ["quick", "quickView"],
]);

/** One solution's copy of a form. */
export interface FormLayer extends Origin {
  table: string;
  type: FormType;
  id?: string;
  name?: string;
  isInactive?: boolean;
  isDifference: boolean;
  xml: string;
  definition: FormDefinition;
}

/** `root` is a `<systemform>`, what wraps one, or a bare `<form>`. `xml` is its text. */
export function readFormLayer(
  root: XmlElement,
  xml: string,
  languages: Languages,
  subject = "The form",
): Omit<FormLayer, keyof Origin | "table" | "type"> {
  const fields = new Fields(findAll(root, "systemform")[0]);
  const [form] = findAll(root, "form");
  const isActive = fields.flag("FormActivationState");
  // A managed solution that has a form and changes nothing in it holds an empty difference.
  const isEmpty = fields.element !== undefined && children(form).length === 0;
  return {
    definition: readFormXml(xml, subject),
    id: plainGuid(fields.text("formid")) || undefined,
    name: inLanguage(fields.translations("LocalizedNames"), languages)?.Label,
    isInactive: isActive === undefined ? undefined : !isActive,
    isDifference: isEmpty || /\ssolutionaction\s*=\s*["']/.test(xml),
    xml,
  };
}
