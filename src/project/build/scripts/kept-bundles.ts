import type { Script } from "../../project.js";
import type { CompiledScript } from "./compile-script.js";

/** A watcher's bundles that were made file by file, and so hold until one of their own files changes. */
export class KeptBundles {
  readonly #bundles = new Map<string, CompiledScript>();

  async reuse(script: Script, make: () => Promise<CompiledScript | undefined>): Promise<CompiledScript | undefined> {
    const bundle = this.#bundles.get(script.name) ?? (await make());
    if (bundle) this.#bundles.set(script.name, bundle);
    return bundle;
  }

  /** A file that no bundle holds, such as the config or tsconfig.json, may bear on all of them. */
  forget(changed: string[]): void {
    const held = new Set([...this.#bundles.values()].flatMap(({ files }) => files));
    const bearsOnAll = changed.some((file) => !held.has(file) || file.endsWith(".json"));
    for (const [name, { files }] of this.#bundles) {
      if (bearsOnAll || changed.some((file) => files.includes(file))) this.#bundles.delete(name);
    }
  }
}
