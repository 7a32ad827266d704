import { allExpressions, allSteps, readRuleXaml, type RuleStep } from "../../../solution/door.js";
import type { BusinessRuleSource } from "../solution-parts.js";

export interface BusinessRule {
  name: string;
  steps: RuleStep[];
  /** The columns that it reads. A change of one runs it again. */
  watched: ReadonlySet<string>;
  /** Whether it asks for the process flow or its stage. */
  watchesFlow: boolean;
  /** The columns that it names and the form lacks. With any, the platform does not run it, and says nothing. */
  absentColumns: string[];
}

/** A suite or a check opens one form over and over, with the same sources. */
const stepsBySource = new WeakMap<BusinessRuleSource, RuleStep[]>();

/** It throws for a part that is not understood. */
export function readBusinessRule(source: BusinessRuleSource, columns: { has(name: string): boolean }): BusinessRule {
  const steps = stepsBySource.get(source) ?? readRuleXaml(source.xaml);
  stepsBySource.set(source, steps);
  const expressions = allExpressions(steps);
  const read = expressions.flatMap((expression) => (expression.kind === "column" ? expression.name : []));
  const written = allSteps(steps).flatMap((step) => ("column" in step ? step.column : []));
  return {
    name: source.name,
    steps,
    watched: new Set(read),
    watchesFlow: expressions.some(({ kind }) => kind === "flow"),
    absentColumns: [...new Set([...read, ...written])].filter((name) => !columns.has(name)),
  };
}
