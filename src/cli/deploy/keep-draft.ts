import { keepBackup, type Project } from "../../project/door.js";
import type { Service } from "../connection/service.js";
import type { Terminal } from "../terminal.js";

/** Saves someone's unpublished content of a web resource, given in base64, before it is replaced. */
export function keepDraft(
  project: Pick<Project, "folder">,
  { url }: Service,
  name: string,
  content: string,
  terminal: Terminal,
): void {
  const backup = keepBackup(project, url, name, Buffer.from(content, "base64"));
  terminal.warn(`warning: ${name} had an unpublished draft. It is kept as ${backup}.`);
}
