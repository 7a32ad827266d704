import type { Lookup, Row, Table } from "../../dataverse/door.js";
import { children, escapeXml, type XmlElement } from "../../../solution/door.js";
import type { FormBackend } from "../backend.js";
import { readBatchReply, toBatchRequest } from "../service-batch.js";
import { sendRequest } from "../service-request.js";

/** A longer query goes in a batch, where the service takes twice the length and no web server limits it. */
const LONGEST_PLAIN_PATH = 8000;

export function condition(column: string, operator: string, value: string | number): string {
  return `<condition attribute="${column}" operator="${operator}" value="${escapeXml(String(value))}"/>`;
}

/** The inside of the `<entity>` of the view that stands in for a saved one: active rows, by name. */
export function defaultView(table: Table): string {
  const isStateful = table.columns.has("statecode") && !table.isActivity;
  const filter = isStateful ? `<filter>${condition("statecode", "eq", 0)}</filter>` : "";
  return filter + (table.primaryName ? `<order attribute="${table.primaryName}"/>` : "");
}

export function listQuery(table: Table, content: string): string {
  const columns = [table.primaryId, table.primaryName ?? []].flat().map((name) => `<attribute name="${name}"/>`);
  return `<fetch><entity name="${table.name}">${columns.join("")}${content}</entity></fetch>`;
}

export async function listRows(backend: FormBackend, table: Table, fetchXml: string): Promise<Lookup[]> {
  const rows = await fetchRows(backend, table, fetchXml);
  return rows.map((row) => {
    const name = row[table.primaryName ?? ""] as string | undefined;
    return { entityType: table.name, id: row[table.primaryId] as string, ...(name !== undefined && { name }) };
  });
}

export async function fetchRows({ url, quietFetch }: FormBackend, table: Table, fetchXml: string): Promise<Row[]> {
  const path = `${table.entitySet}?fetchXml=${encodeURIComponent(fetchXml)}`;
  const request = { path, headers: { Prefer: 'odata.include-annotations="*"' } };
  const isLong = path.length > LONGEST_PLAIN_PATH;
  const reply = await sendRequest(quietFetch, url, isLong ? toBatchRequest(url, [request]) : request);
  const [page] = isLong ? await readBatchReply(reply) : [reply];
  return ((await page?.json()) as { value: Row[] }).value;
}

export function elementXml(element: XmlElement): string {
  return tagXml(element, children(element).map(elementXml).join("") || escapeXml(element.text));
}

/** The element with other content. */
export function tagXml({ name, attributes }: XmlElement, content: string): string {
  const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${escapeXml(value)}"`);
  return `<${name}${pairs.join("")}>${content}</${name}>`;
}
