import type { FormDefinition } from "../forms/form-definition.js";
import { readFormXml } from "../forms/form-xml.js";
import { findAll, readXml } from "../xml/read-xml.js";
import { copyOf, toXml, type XmlNode } from "../xml/write-xml.js";
import { applyDifference, childrenOf, withoutMarks } from "./apply-difference.js";
import type { Languages } from "./fields.js";
import type { FormLayer, FormType } from "./form-layer.js";
import type { FormPart } from "./parts.js";
import { keepLanguage, needsTranslating } from "./translate.js";

export type MergedForm = Omit<FormPart, "type"> & { type: FormType; definition: FormDefinition };

function formWithin(node: XmlNode): XmlNode | undefined {
  return node.name === "form" ? node : childrenOf(node).map(formWithin).find(Boolean);
}

function mergedXml(base: FormLayer, differences: FormLayer[], languages: Languages): string {
  const root = withoutMarks(copyOf(readXml(base.xml, base.file)));
  for (const { xml, file } of differences) {
    applyDifference(formWithin(root)!, copyOf(findAll(readXml(xml, file), "form")[0]!));
  }
  keepLanguage(root, languages);
  return toXml(root, "");
}

/**
 * One form from its copies, the lowest first. The topmost whole copy is the base, since importing it replaces those
 * below, and every difference is applied over that.
 */
export function mergeForm(
  layers: FormLayer[],
  languages: Languages,
  fallback: { id: string; name: string },
): MergedForm {
  const base = layers.findLast(({ isDifference }) => !isDifference) ?? layers[0]!;
  const differences = layers.filter((layer) => layer.isDifference && layer !== base);
  const isChanged = base.isDifference || differences.length > 0 || needsTranslating(base.xml, languages);
  const xml = isChanged ? mergedXml(base, differences, languages) : base.xml;
  const applied = [base, ...differences];
  const top = applied.at(-1)!;
  return {
    table: base.table,
    name: applied.findLast(({ name }) => name)?.name ?? fallback.name,
    id: base.id ?? fallback.id,
    type: base.type,
    isInactive: applied.findLast(({ isInactive }) => isInactive !== undefined)?.isInactive,
    xml,
    definition: isChanged ? readFormXml(xml, top.file) : base.definition,
    isPartial: base.isDifference,
    file: top.file,
    source: top.source,
    layers: [...new Set([base, ...layers])].map(({ file, source }) => ({ file, source })),
  };
}
