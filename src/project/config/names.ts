import { UserError } from "../../solution/door.js";
import type { Config } from "./config.js";
import { libraryOf } from "./library.js";

/** The rules on web resource names that concern more than one key of the config. */
export function checkNames(config: Config, source: string): void {
  const prefix = `${config.publisher.prefix}_`;
  const library = libraryOf(config);
  // Dataverse compares names without regard to case.
  const taken = new Set(library ? [library.name.toLowerCase()] : []);

  for (const { name, dependencies } of [...config.scripts, ...config.webResources]) {
    const refusal = (problem: string): UserError => new UserError(`${source}: the web resource "${name}" ${problem}`);
    // The build checks it against the sources' prefixes too, once it has read them.
    if (config.sources.length === 0 && (!name.startsWith(prefix) || name === prefix)) {
      throw refusal(`must be the publisher's prefix and then a name, such as "${prefix}/account.js".`);
    }
    if (taken.has(name.toLowerCase())) throw refusal("is there twice. Rename one.");
    if (dependencies.includes(name)) throw refusal("depends on itself. Remove that dependency.");
    taken.add(name.toLowerCase());
  }
}
