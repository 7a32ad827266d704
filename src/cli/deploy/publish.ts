import type { Service } from "../connection/service.js";
import { element, messageOf, toXml, UserError } from "../../solution/door.js";
import { checkDraftsAgain, type FormChange, tablesOf } from "./form-changes.js";

export function parameterXml(ids: string[], tables: string[] = []): string {
  const entities = tables.map((table) => element("entity", table));
  const resources = ids.map((id) => element("webresource", `{${id}}`));
  const lists = [
    entities.length > 0 ? element("entities", entities) : undefined,
    resources.length > 0 ? element("webresources", resources) : undefined,
  ];
  return toXml(element("importexportxml", lists));
}

/** Publishes these web resources and the tables of these forms alone, and so no unfinished work on others. */
export async function publish(service: Service, ids: string[], forms: FormChange[] = []): Promise<void> {
  const tables = tablesOf(forms);
  if (ids.length + tables.length === 0) return;
  try {
    await service.send("POST", "PublishXml", async () => {
      await checkDraftsAgain(service, forms);
      return { ParameterXml: parameterXml(ids, tables) };
    });
  } catch (error) {
    const command = `formwright deploy ${tables.length > 0 ? "--register" : "--force"}`;
    throw new UserError(`Uploaded, but not published: ${messageOf(error)} Run "${command}".`);
  }
}
