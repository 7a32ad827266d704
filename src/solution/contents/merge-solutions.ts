import { children, findAll, readXml, type XmlElement } from "../xml/read-xml.js";
import { copyOf, element, toXml, type XmlNode } from "../xml/write-xml.js";
import type { FormLayer } from "./form-layer.js";
import { inLayerOrder } from "./layer-order.js";
import type { EnvironmentVariablePart, RibbonPart, SolutionSource } from "./parts.js";
import type { SolutionParts } from "./read-solution.js";
import type { ColumnPart, OptionPart, TablePart } from "./table-xml.js";

const TEXT_VARIABLE = 100_000_000;

export interface MergedSolutions extends Omit<SolutionParts, "source" | "forms" | "environmentVariables"> {
  /** The lowest layer first. */
  sources: SolutionSource[];
  /** The copies of each form, the lowest first. */
  forms: FormLayer[][];
  environmentVariables: EnvironmentVariablePart[];
}

/** The items that share a key, in the order in which each key first comes. Keys are compared without case. */
export function grouped<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item).toLowerCase();
    if (groups.has(key)) groups.get(key)!.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** An upper layer wins in whatever it says, and leaves the rest as it was. */
function overlaid<Part extends object>(layers: Part[]): Part {
  if (layers.length === 1) return layers[0]!;
  const said = layers.flatMap((layer) => Object.entries(layer)).filter(([, value]) => value !== undefined);
  return Object.fromEntries(said) as Part;
}

function mergedBy<Part extends object>(
  parts: Part[],
  keyOf: (part: Part) => string,
  merge: (layers: Part[]) => Part = overlaid,
): Part[] {
  return [...grouped(parts, keyOf).values()].map((layers) => merge(layers));
}

const byName = ({ name }: { name: string }): string => name;

/** Each solution adds its own options to a choice. */
function mergeOptions(layers: { options?: OptionPart[] }[]): OptionPart[] {
  return mergedBy(
    layers.flatMap(({ options }) => options ?? []),
    ({ value }) => String(value),
  );
}

function mergeColumn(layers: ColumnPart[]): ColumnPart {
  const column = overlaid(layers);
  return column.options ? { ...column, options: mergeOptions(layers) } : column;
}

function mergeTable(layers: TablePart[]): TablePart {
  return {
    ...overlaid(layers),
    // A solution that only extends a table has its label in one language.
    label: (layers.findLast(({ label }) => label?.[0]?.LanguageCode) ?? overlaid(layers)).label,
    columns: mergedBy(
      layers.flatMap(({ columns }) => columns),
      byName,
      mergeColumn,
    ),
    keys: mergedBy(
      layers.flatMap(({ keys }) => keys),
      byName,
    ),
  };
}

/** A ribbon is lists within lists, whose members have an `Id`. Of two with one `Id`, the upper stays. */
function mergeRibbonLists(layers: XmlElement[]): XmlNode {
  const top = layers.at(-1)!;
  if (top.attributes.Id) return copyOf(top);
  const groups = grouped(layers.flatMap(children), ({ name, attributes }) => `${name} ${attributes.Id ?? ""}`);
  return element(top.name, [...groups.values()].map(mergeRibbonLists));
}

function mergeRibbon(layers: RibbonPart[]): RibbonPart {
  if (layers.length === 1) return layers[0]!;
  const roots = layers.flatMap(({ xml, file }) => findAll(readXml(xml, file), "RibbonDiffXml"));
  return { ...layers.at(-1)!, xml: toXml(mergeRibbonLists(roots), "") };
}

/** Several solutions as an environment that has imported them all would show them. */
export function mergeSolutions(solutions: SolutionParts[]): MergedSolutions {
  const layers = inLayerOrder(solutions);
  const all = <Part>(partsOf: (solution: SolutionParts) => Part[]): Part[] => layers.flatMap(partsOf);
  const forms = grouped(
    all(({ forms }) => forms),
    ({ table, id, name, file }) => `${table} ${id ?? name ?? file}`,
  );
  const variables = mergedBy(
    all(({ environmentVariables }) => environmentVariables),
    ({ schemaName }) => schemaName,
  );
  return {
    sources: layers.map(({ source }) => source),
    tables: mergedBy(
      all(({ tables }) => tables),
      byName,
      mergeTable,
    ),
    relationships: mergedBy(
      all(({ relationships }) => relationships),
      ({ name, table, target }) => `${name} ${table} ${target}`,
    ),
    choices: mergedBy(
      all(({ choices }) => choices),
      byName,
      (same) => ({ ...overlaid(same), options: mergeOptions(same) }),
    ),
    forms: [...forms.values()],
    ribbons: mergedBy(
      all(({ ribbons }) => ribbons),
      ({ table }) => table,
      mergeRibbon,
    ),
    views: mergedBy(
      all(({ views }) => views),
      ({ id }) => id,
      (same) => same.findLast(({ fetchXml }) => fetchXml) ?? overlaid(same),
    ),
    webResources: mergedBy(
      all(({ webResources }) => webResources),
      byName,
      (same) => same.findLast(({ content }) => content) ?? overlaid(same),
    ),
    processes: mergedBy(
      all(({ processes }) => processes),
      ({ id }) => id,
      (same) => same.at(-1)!,
    ),
    environmentVariables: variables.map((variable) => ({
      ...variable,
      displayName: variable.displayName ?? variable.schemaName,
      type: variable.type ?? TEXT_VARIABLE,
    })),
    roles: [
      ...grouped(
        all(({ roles }) => roles),
        String,
      ).values(),
    ]
      .map(([name]) => name!)
      .sort(),
    customApis: [...new Set(all(({ customApis }) => customApis))].sort(),
    problems: all(({ problems }) => problems),
  };
}
