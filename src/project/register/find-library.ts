import { sameName, UserError } from "../../solution/door.js";
import { withoutWindow } from "../build/references.js";
import { suggestion } from "../suggestion.js";
import { webResourceText } from "../files/encoding.js";
import { type Script, type Trial, tryScript } from "./defined-functions.js";
import { narrowed } from "./narrowed.js";

const DOTTED_NAME = /^[\p{ID_Start}_$][\p{ID_Continue}$]*(\.[\p{ID_Start}_$][\p{ID_Continue}$]*)*$/u;

/** A script that a form could load. */
export interface Candidate {
  name: string;
  dependencies: string[];
  /** Absent when a solution lists it and its file is built elsewhere. */
  content?: Uint8Array;
  /** Known for a script that the project builds. */
  functions?: string[];
  external?: boolean;
}

export interface LibraryHints {
  /** The library that the user has named. */
  named?: string;
  /** Those that the form loads already. */
  loaded: string[];
}

export interface FoundLibrary {
  library: string;
  warning?: string;
}

function hasContent(script: Candidate): script is Candidate & Script {
  return script.content !== undefined;
}

async function examine(name: string, script: Candidate, all: Candidate[], loaded: string[]): Promise<Trial> {
  if (script.functions) return { defines: script.functions.includes(name) };
  if (!hasContent(script)) return { defines: false, failure: "its file is not in the solution" };
  if (!webResourceText(script).includes(name.split(".").at(-1)!)) return { defines: false };
  // Another script may declare the namespace that this one adds to.
  const earlier = [...script.dependencies, ...loaded].flatMap((other) =>
    all.filter((candidate) => candidate !== script && sameName(candidate.name, other)),
  );
  return tryScript(name, script, earlier.filter(hasContent));
}

function notFound(name: string, scripts: Candidate[], where: string): string {
  const exported = scripts.flatMap(({ functions }) => functions ?? []);
  return `${name} is not a function of ${where}. ${exported.length > 0 ? suggestion(name, exported) : "Check its name."}`;
}

async function inNamed(name: string, named: string, scripts: Candidate[], loaded: string[]): Promise<FoundLibrary> {
  const script = scripts.find((candidate) => sameName(candidate.name, named));
  if (!script) {
    const names = scripts.map((candidate) => candidate.name);
    throw new UserError(`The project has no script "${named}". ${suggestion(named, names)}`);
  }
  const { defines, failure } = await examine(name, script, scripts, loaded);
  if (defines) return { library: script.name };
  if (!failure) throw new UserError(notFound(name, [script], script.name));
  return { library: script.name, warning: `Whether ${script.name} defines ${name} is not known: ${failure}.` };
}

/** The script that defines a function. Of several, the project's own comes first, then one that the form loads. */
export async function findLibrary(
  functionName: string,
  scripts: Candidate[],
  { named, loaded }: LibraryHints,
): Promise<FoundLibrary> {
  if (!DOTTED_NAME.test(functionName)) {
    throw new UserError(`"${functionName}" is no function's name. Give it as a form does, such as Fab.Account.onLoad.`);
  }
  const name = withoutWindow(functionName);
  if (named !== undefined) return inNamed(name, named, scripts, loaded);

  const trials: (Candidate & Trial)[] = [];
  for (const script of scripts) trials.push({ ...script, ...(await examine(name, script, scripts, loaded)) });
  const owners = narrowed(
    trials.filter(({ defines }) => defines),
    [({ external }) => !external, (script) => loaded.some((other) => sameName(other, script.name))],
  ).map((script) => script.name);
  if (owners.length === 1) return { library: owners[0]! };
  if (owners.length > 1) throw new UserError(`${name} is in ${owners.join(" and ")}. Choose one with --library.`);

  const unread = trials.filter(({ failure }) => failure).map((script) => script.name);
  const doubt =
    unread.length > 0 ? ` If it is in one that cannot be loaded here, such as ${unread[0]}, pass --library.` : "";
  throw new UserError(notFound(name, scripts, "any script of the project") + doubt);
}
