import { escapeXml, libraryName, type MergedForm, readFormXml, type WebResourcePart } from "../../solution/door.js";

/** The columns of its table that a form's libraries depend on, or the libraries that those depend on. */
function neededColumns({ table, definition }: MergedForm, resources: Map<string, WebResourcePart>): string[] {
  const keyOf = (library: string): string => libraryName(library).toLowerCase();
  const loaded = new Set([...definition.libraries, ...definition.handlers.map(({ library }) => library)].map(keyOf));
  for (const name of loaded) resources.get(name)?.dependencies.forEach((dependency) => loaded.add(keyOf(dependency)));
  const needed = [...loaded].flatMap((name) => resources.get(name)?.columns ?? []);
  return [...new Set(needed.filter((need) => need.table === table).map(({ column }) => column))];
}

/** A column that a script depends on has an attribute on the form, even without a control. */
export function withNeededColumns(forms: MergedForm[], webResources: readonly WebResourcePart[]): MergedForm[] {
  const resources = new Map(webResources.map((resource) => [resource.name.toLowerCase(), resource]));
  return forms.map((form) => {
    const hidden = neededColumns(form, resources).map((column) => `<data datafieldname="${escapeXml(column)}" />`);
    if (hidden.length === 0) return form;
    const xml = form.xml.replace(/<\/form\s*>/, (end) => `<hiddencontrols>${hidden.join("")}</hiddencontrols>${end}`);
    return { ...form, xml, definition: readFormXml(xml, form.file) };
  });
}
