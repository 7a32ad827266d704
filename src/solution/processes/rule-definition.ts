export const COMPARISONS = [
  "Equal",
  "NotEqual",
  "In",
  "NotIn",
  "Null",
  "NotNull",
  "GreaterThan",
  "GreaterEqual",
  "LessThan",
  "LessEqual",
  "Contains",
  "DoesNotContain",
  "BeginsWith",
  "DoesNotBeginWith",
  "EndsWith",
  "DoesNotEndWith",
] as const;
export const CALCULATIONS = ["Add", "Subtract", "Multiply", "Divide", "SelectFirstNonNull"] as const;
export const FLOW_FACTS = ["BpfProcess", "ActiveStage", "SelectedStage"] as const;

export interface TimeSpan {
  years: number;
  months: number;
  days: number;
  hours: number;
  minutes: number;
}

/** A value or a condition. An id is bare and in lower case. */
export type RuleExpression =
  | { kind: "constant"; value: string | number | boolean | null }
  | { kind: "date"; text: string }
  | { kind: "span"; span: TimeSpan }
  | { kind: "row"; table: string; id: string; name: string }
  | { kind: "column"; name: string }
  | { kind: "flow"; fact: (typeof FLOW_FACTS)[number] }
  | { kind: "calculation"; operator: (typeof CALCULATIONS)[number]; operands: RuleExpression[] }
  /** The first operand is compared with each of the others. */
  | { kind: "comparison"; operator: (typeof COMPARISONS)[number]; operands: RuleExpression[] }
  | { kind: "logic"; operator: "And" | "Or"; operands: RuleExpression[] };

export type RuleAction =
  | { kind: "show"; column: string; visible: boolean }
  | { kind: "lock"; column: string; locked: boolean }
  | { kind: "require"; column: string; level: "none" | "recommended" | "required" }
  | { kind: "error"; column: string; message: string }
  | { kind: "value" | "default"; column: string; value: RuleExpression }
  | { kind: "next-stage"; stageId: string };

/** Of a choice's branches, the first whose condition holds is taken. */
export type RuleStep = RuleAction | { kind: "choice"; branches: { when: RuleExpression; steps: RuleStep[] }[] };

/** The steps of every branch, at any depth. */
export function allSteps(steps: readonly RuleStep[]): RuleStep[] {
  return steps.flatMap((step) =>
    step.kind === "choice" ? [step, ...step.branches.flatMap((branch) => allSteps(branch.steps))] : step,
  );
}

/** The expressions of these steps, with all that they are made of. */
export function allExpressions(steps: readonly RuleStep[]): RuleExpression[] {
  const withOperands = (expression: RuleExpression): RuleExpression[] =>
    "operands" in expression ? [expression, ...expression.operands.flatMap(withOperands)] : [expression];
  return allSteps(steps)
    .flatMap((step) =>
      step.kind === "choice" ? step.branches.map(({ when }) => when) : "value" in step ? step.value : [],
    )
    .flatMap(withOperands);
}
