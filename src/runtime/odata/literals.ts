export const NAMESPACE = "Microsoft.Dynamics.CRM.";

/** An OData string literal. It still needs URL encoding. */
export function quote(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

/** An XML parser turns a raw tab or line break in an attribute into a space, so those are escaped too. */
export function escapeXml(text: string): string {
  return text.replace(/[&<>"'\t\n\r]/g, (character) => XML_NAMES[character] ?? `&#${character.charCodeAt(0)};`);
}

const XML_NAMES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&apos;" };
