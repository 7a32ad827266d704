import { libraryName } from "../../../../solution/door.js";
import { explainFunction } from "../../blame/unknown-name.js";
import { ScriptSource } from "../../script-source.js";
import type { Visit } from "../visit.js";

export const NO_CODE = /\.(resx|png|svg|gif|jpg|css)$/i;

interface Registration {
  functionName: string;
  library: string;
}

/** Loads a visit's libraries, and knows which of them can be asked for their functions. */
export class Libraries {
  /** What these do not define is no second finding. */
  readonly #broken = new Set<string>();

  constructor(private readonly visit: Visit) {}

  load(names: readonly string[]): void {
    const { subject, formWindow, failures } = this.visit;
    const { found, missing } = subject.resources.withDependencies(names);
    const hasHandler = (name: string): boolean => subject.handlers.some(({ library }) => library === name);
    for (const name of missing.filter((name) => !hasHandler(name) && !NO_CODE.test(name)))
      this.visit.report({
        kind: "missing-data",
        problem: `The library ${libraryName(name)} is not in this project.`,
      });
    for (const { name } of found) {
      const before = failures.count;
      formWindow.load([name]);
      if (failures.count > before) this.#broken.add(name);
    }
  }

  /** Reports a function that does not exist. */
  requireFunction(registration: Registration): boolean {
    const { subject, form } = this.visit;
    const resource = subject.resources.find(registration.library);
    const verdict = explainFunction(registration, form.options.scripts!, subject);
    if (!verdict) return true;
    if (!resource || this.#broken.has(resource.name)) return false;
    const isPlaceholder = ScriptSource.of(resource).text.trim() === "";
    const empty = { kind: "missing-data", problem: `The library ${resource.name} is empty in this project.` } as const;
    this.visit.report(isPlaceholder ? empty : verdict, [], this.fileOf(resource.name));
    return false;
  }

  fileOf(library: string): string | undefined {
    const resource = this.visit.subject.resources.find(library);
    const source = resource && ScriptSource.of(resource);
    return source?.placeOf(source.text.length - 1).file;
  }
}
