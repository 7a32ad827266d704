import { editDistance } from "../../../runtime/door.js";
import { withoutWindow } from "../../build/references.js";
import { declaredNames, pathOf } from "../../build/scripts/syntax-tree.js";
import type { Verdict } from "../finding.js";
import { ScriptSource } from "../script-source.js";
import { isDeclaredIn } from "./culprit.js";
import type { Frame } from "./frame.js";
import { UNSIMULATED_GLOBALS } from "./platform-names.js";
import { absentCode, prefixOf, type Subject } from "./subject.js";

type Explanation = Omit<Verdict, "problem">;

export const NOWHERE_DEFINED = "None of the form's libraries defines it.";

export function nearMiss(name: string, known: readonly string[]): string | undefined {
  const allowed = name.length > 8 ? 2 : Number(name.length > 3);
  return known.find((other) => other !== name && editDistance(name.toLowerCase(), other.toLowerCase()) <= allowed);
}

/** A script that the form does not load, and that has the name as a global. */
function definerOf(name: string, { resources, setup, isHomeGrid }: Subject): string | undefined {
  const loaded = resources.withDependencies(isHomeGrid ? [] : setup.libraries).found;
  const definition = new RegExp(
    `^(?:(?:var|let|const|class|(?:async )?function)\\s+|window\\.)${name.replaceAll("$", "\\$")}\\b`,
    "m",
  );
  const others = resources.all.filter((resource) => resource.type === "js" && !loaded.includes(resource));
  return others.find((resource) => definition.test(ScriptSource.of(resource).text))?.name;
}

/** Whether the script makes it a global by assigning to it, which code that was cut short may not have done. */
export function isAssignedIn({ source }: Frame, name: string): boolean {
  const isTarget = (path: string[]): boolean => withoutWindow(path.join(".")) === name;
  return source.nodes.some((node) => node.type === "AssignmentExpression" && isTarget(pathOf(node.left)));
}

function librariesMatch(pattern: RegExp, { resources, setup }: Subject): boolean {
  const scripts = resources.withDependencies(setup.libraries).found.filter(({ type }) => type === "js");
  return scripts.some((script) => pattern.test(ScriptSource.of(script).text));
}

/** Whether one of the form's libraries gives a built-in class a method of that name. */
export function extendsPrototype(name: string, subject: Subject): boolean {
  const assignment = new RegExp(`\\b(Array|Date|Object|Promise)\\.prototype\\.${name.replaceAll("$", "\\$")}\\s*=[^=]`);
  return librariesMatch(assignment, subject);
}

/** Whether one of the form's libraries has a variable or a member of that name, which must be a plain word. */
export function isDefinedInScripts(name: string, subject: Subject): boolean {
  return librariesMatch(
    new RegExp(`\\b${name}(["']\\]?)?\\s*(:|=[^=]|\\([^()]*\\)\\s*\\{)|\\b(var|let|function)\\s+${name}\\b`),
    subject,
  );
}

/** For "… is not defined". */
export function explainGlobal(name: string, frame: Frame | undefined, subject: Subject): Explanation {
  const { part, setup, contents, resources } = subject;
  if (UNSIMULATED_GLOBALS.has(name)) return { kind: "not-simulated", cause: "A browser or the app may have it." };
  const isJQuery = name === "$" || name === "jQuery";
  if (frame && !isJQuery && /^[a-z]/.test(name) && isDeclaredIn(frame, name))
    return { kind: "error", cause: "It is declared in another function or block, and not passed here." };
  const meant = frame && nearMiss(name, ["Xrm", ...declaredNames(frame.source.nodes)]);
  if (meant) return { kind: "error", cause: `Did you mean ${meant}?` };

  const absent = absentCode(subject);
  if (absent) return { kind: "missing-data", cause: `It may come from ${absent}.` };
  if (isJQuery && contents.knowledge.get(part.table)?.from !== "solution" && !prefixOf(part.table))
    return { kind: "missing-data", cause: "Microsoft's own libraries for this table may bring jQuery." };
  const definer = definerOf(name, subject);
  // Another button's rule, such as one of the application's ribbon, may have loaded it.
  if (subject.isHomeGrid && (definer || isJQuery))
    return {
      kind: "warning",
      cause: `The home grid may not have loaded ${definer ?? "jQuery"}. Make it a dependency.`,
    };
  if (!definer) return { kind: "error", cause: NOWHERE_DEFINED };
  if (resources.withDependencies(setup.ribbonLibraries).found.some((resource) => resource.name === definer))
    return { kind: "warning", cause: `It is in ${definer}, which only the ribbon loads, and perhaps too late.` };
  return { kind: "error", cause: `It is in ${definer}. Add that to the form's libraries.` };
}

/** Undefined if the window has a function of that name. */
export function explainFunction(
  { functionName, library }: { functionName: string; library: string },
  window: object,
  subject: Subject,
): Verdict | undefined {
  const names = withoutWindow(functionName.trim()).split(".");
  const valueAt = (path: string[]): unknown =>
    path.reduce<unknown>((owner, name) => (owner as Record<string, unknown> | undefined)?.[name], window);
  if (typeof valueAt(names) === "function") return undefined;

  const problem = `The registered function ${functionName} does not exist.`;
  const namespace = valueAt(names.slice(0, -1));
  const meant = nearMiss(names.at(-1)!, Object.keys(namespace ?? {}));
  if (meant) return { kind: "error", problem, cause: `Did you mean ${[...names.slice(0, -1), meant].join(".")}?` };
  const absent = absentCode(subject, namespace ? prefixOf(library) : undefined);
  if (absent) return { kind: "missing-data", problem, cause: `It may be in ${absent}.` };
  return { kind: "error", problem, cause: `${library} does not define it. Correct its name, or remove the handler.` };
}
