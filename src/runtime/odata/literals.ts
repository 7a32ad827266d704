export const NAMESPACE = "Microsoft.Dynamics.CRM.";

/** An OData string literal. It still needs URL encoding. */
export function quote(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

/** JSON for a URL. Some versions of the service's parser count the brackets and quotes inside its strings too. */
export function toUrlJson(value: unknown): string {
  const escape = (character: string): string => `\\u00${character.charCodeAt(0).toString(16)}`;
  return JSON.stringify(value).replace(/"(?:[^"\\]|\\.)*"/g, (text) => text.replace(/['[\]{}]/g, escape));
}

/** An XML parser turns a raw tab or line break in an attribute into a space, so those are escaped too. */
export function escapeXml(text: string): string {
  return text.replace(/[&<>"'\t\n\r]/g, (character) => XML_NAMES[character] ?? `&#${character.charCodeAt(0)};`);
}

const XML_NAMES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&apos;" };
