import {
  type FormDefinition,
  type FormPart,
  type HandlerDefinition,
  type ProcessPart,
  sameName,
} from "../../../solution/door.js";
import { withoutWindow } from "../../build/references.js";
import type { Resource } from "../../build/resources.js";
import { suggestion } from "../../suggestion.js";
import type { WebResources } from "../../window/web-resources.js";
import type { Place } from "../finding.js";
import { isNamedInFlow } from "../named-in-flow.js";
import { ScriptSource } from "../script-source.js";
import { functionNeedingContext } from "./context-use.js";

const EVENTS = `onload onsave onchange tabstatechange onreadystatecomplete onrecordselect onlookuptagclick
  onoutputchange onresultopened onselection onpostsearch setadditionalparams`.split(/\s+/);

export interface RegisteredForm {
  part: FormPart;
  definition: FormDefinition;
  /** Those that have an attribute on it. */
  columns: string[];
  processes: readonly ProcessPart[];
  resources: WebResources<Resource>;
}

/** Gives a warning, with a place if it has a better one than the form's file. */
export type HandlerCheck = (
  handler: HandlerDefinition,
  form: RegisteredForm,
) => string | ({ problem: string } & Place) | undefined;

function unknownEvent({ event, functionName }: HandlerDefinition): string | undefined {
  if (EVENTS.includes(event)) return undefined;
  return `${functionName} never runs: there is no event "${event}". ${suggestion(event, EVENTS)}`;
}

function columnNotOnForm(handler: HandlerDefinition, { part, columns, processes }: RegisteredForm): string | undefined {
  const { event, target = "", grid, functionName } = handler;
  if (event !== "onchange" || grid || part.isPartial || columns.includes(target)) return undefined;
  if (isNamedInFlow(target, processes)) return undefined;
  return `${functionName} never runs: it is for OnChange of ${target}, which is not on the form.`;
}

function libraryNotListed({ library, functionName }: HandlerDefinition, form: RegisteredForm): string | undefined {
  const { libraries, tabs } = form.definition;
  const isExcerpt = form.part.isPartial || (tabs.length === 0 && libraries.length === 0);
  if (isExcerpt || libraries.some((name) => sameName(name, library))) return undefined;
  return `${library}, the library of ${functionName}, is not among the form's libraries. Add it to formLibraries.`;
}

const contextNotPassed: HandlerCheck = ({ passExecutionContext, library, functionName }, { resources }) => {
  const resource = resources.find(library);
  if (passExecutionContext || !resource) return undefined;
  const source = ScriptSource.of(resource);
  const needy = functionNeedingContext(source, withoutWindow(functionName));
  const remedy = 'Tick "Pass execution context as first parameter".';
  const problem = `${functionName} needs the execution context, and is not passed it. ${remedy}`;
  return needy && { problem, ...source.placeOf(needy.start) };
};

export const HANDLER_CHECKS: HandlerCheck[] = [unknownEvent, columnNotOnForm, libraryNotListed, contextNotPassed];

export function neverRuns(handler: HandlerDefinition, form: RegisteredForm): boolean {
  return (unknownEvent(handler) ?? columnNotOnForm(handler, form)) !== undefined;
}
