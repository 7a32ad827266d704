import type { Service } from "../connection/service.js";
import { element, messageOf, toXml, UserError } from "../../solution/door.js";

export function parameterXml(ids: string[]): string {
  const resources = ids.map((id) => element("webresource", `{${id}}`));
  return toXml(element("importexportxml", [element("webresources", resources)]));
}

/** Publishes these web resources alone, and so nobody else's unfinished work. */
export async function publish(service: Service, ids: string[]): Promise<void> {
  if (ids.length === 0) return;
  try {
    await service.send("POST", "PublishXml", { ParameterXml: parameterXml(ids) });
  } catch (error) {
    throw new UserError(`Uploaded, but not published: ${messageOf(error)} Run "formwright deploy --force".`);
  }
}
