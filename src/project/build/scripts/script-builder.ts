import { readBytes } from "../../files/read.js";
import type { Project, Script } from "../../project.js";
import { UserError } from "../../../solution/door.js";
import { checkGlobals, type Findings } from "../references.js";
import type { Resource } from "../resources.js";
import { pathFrom } from "../../files/paths.js";
import { minified } from "./bundle.js";
import { checkNesting, type CompiledScript, compileScript, fullNames, stripScript } from "./compile-script.js";
import type { Compiler } from "./compiler.js";
import type { KeptBundles } from "./kept-bundles.js";
import { readScript } from "./script-text.js";
import type { Translator } from "./translator.js";
import { createTypeStripper } from "./type-stripper.js";

export interface BuiltScripts extends Findings {
  resources: Resource[];
  /** The files that were read, and those that would satisfy an import that finds nothing. */
  files: string[];
}

interface BuiltScript extends Pick<CompiledScript, "exports" | "files" | "warnings"> {
  script: Script;
  resource: Resource;
}

function asMessage(error: unknown): string {
  if (error instanceof UserError) return error.message;
  throw error;
}

/** Builds a project's scripts, and loads TypeScript only when something needs it. */
export class ScriptBuilder {
  readonly #stripper: Translator;
  #compiler: Promise<Compiler> | undefined;
  #built: BuiltScript[] = [];

  constructor(
    private readonly project: Project,
    private readonly kept: KeptBundles,
  ) {
    // TypeScript passes over a missing entry in silence.
    for (const { entry } of project.scripts) readBytes(entry);
    this.#stripper = createTypeStripper(project.folder);
  }

  async buildAll({ minify, typeCheck }: { minify: boolean; typeCheck: boolean }): Promise<BuiltScripts> {
    const { scripts } = this.project;
    const [stripped] = await Promise.all([
      Promise.all(scripts.map((script) => this.#strip(script))),
      // Read now, its files need not wait for the threads that the minifier takes.
      typeCheck && import("./compiler.js"),
    ]);
    // The minifier works beside the type check.
    const [early, typeErrors] = await Promise.all([
      Promise.all(
        scripts.map(
          async (script, index) => stripped[index] && this.#finish(script, stripped[index], minify).catch(asMessage),
        ),
      ),
      typeCheck ? this.#errors(true).catch((error) => [asMessage(error)]) : [],
    ]);
    const sound = typeErrors.length > 0 ? [] : scripts;
    const outcomes = await Promise.all(
      sound.map(async (script, index) => early[index] ?? this.#compile(script, minify).catch(asMessage)),
    );
    const built = (this.#built = outcomes.filter((outcome) => typeof outcome !== "string"));
    const assigned = new Map(built.map(({ script, exports }) => [script.name, fullNames(script, exports)]));
    const compiler = await this.#compiler;
    const shipped = [...built.flatMap(({ files }) => files), ...this.project.webResources.map(({ file }) => file)];
    const unshipped = built.length === scripts.length ? compiler?.checkGlobalsShip(shipped) : [];
    return {
      resources: built.map(({ resource }) => resource),
      errors: [...typeErrors, ...outcomes.filter((outcome) => typeof outcome === "string"), ...checkGlobals(assigned)],
      warnings: [...built.flatMap(({ warnings }) => warnings), ...(unshipped ?? [])],
      files: [
        ...[...stripped, ...built].flatMap((bundle) => bundle?.files ?? []),
        ...(compiler?.sources ?? []),
        ...(compiler?.awaitedFiles() ?? []),
      ],
    };
  }

  /** Lists each module's functions by their types, which also know what a call returns and what another file exports. */
  async typeFunctions(): Promise<void> {
    const compiler = await this.#loadCompiler();
    for (const { script, resource } of this.#built.filter(({ exports }) => exports.length > 0)) {
      resource.functions = fullNames(script, compiler.topLevel(script.entry).exportedFunctions);
    }
  }

  #strip(script: Script): Promise<CompiledScript | undefined> {
    return this.kept.reuse(script, () => stripScript(script, this.#stripper, this.project));
  }

  async #compile(script: Script, minify: boolean): Promise<BuiltScript> {
    return this.#finish(script, await compileScript(script, await this.#soundCompiler(), this.project), minify);
  }

  async #finish(script: Script, compiled: CompiledScript, minify: boolean): Promise<BuiltScript> {
    const { entry, global, ...identity } = script;
    const shipped = minify ? await minified(compiled) : compiled;
    const resource: Resource = {
      ...identity,
      type: "js",
      content: Buffer.from(shipped.code),
      sourceMap: shipped.map,
      sourceFile: pathFrom(this.project.folder, entry),
      readable: Buffer.from(compiled.code),
      readableMap: compiled.map,
      functions: compiled.functions,
    };
    return { ...compiled, script, resource, warnings: [...compiled.warnings, ...checkNesting(script, compiled)] };
  }

  #loadCompiler(): Promise<Compiler> {
    const entries = this.project.scripts.map(({ entry }) => entry);
    this.#compiler ??= import("./compiler.js").then(({ createCompiler }) =>
      createCompiler(this.project.folder, entries),
    );
    return this.#compiler;
  }

  async #errors(typeCheck: boolean): Promise<string[]> {
    const compiler = await this.#loadCompiler();
    const errors = compiler.errors(typeCheck);
    // A wrong encoding causes errors that do not name it.
    if (errors.length > 0) compiler.sources.filter((file) => !file.endsWith(".d.ts")).forEach(readScript);
    return errors;
  }

  async #soundCompiler(): Promise<Compiler> {
    const errors = await this.#errors(false);
    if (errors.length > 0) throw new UserError(errors.join("\n"));
    return this.#loadCompiler();
  }
}
