import type {
  ColumnName,
  ControlName,
  FormValues,
  FormWhere,
  OptionOf,
  RelatedColumn,
  RelatedLookup,
  RelatedRow,
  RuleValue,
  SectionName,
  TabName,
  ValueOf,
} from "./typed-rules.js";

/** What a rule's function gets. */
export interface FormRuleContext<Context = Xrm.FormContext> {
  /** What `getValue` gives for each column. The rule runs again when one that it has read changes. */
  readonly values: FormValues<Context>;
  /** True until the row is first saved. */
  readonly isNew: boolean;
  /** Whether the user has one of these security roles, each a name or an id. */
  hasRole(this: void, ...roles: string[]): boolean;
  /** Columns of the row that a lookup holds, or null. The rule runs again when the lookup changes. */
  related<Name extends RelatedLookup<Context>, const Column extends RelatedColumn<Context, Name>>(
    this: void,
    column: Name,
    columns: readonly Column[],
  ): Promise<RelatedRow<Context, Name, Column> | null>;
  /** Aborted when a newer run starts, or the time is up. */
  readonly signal: AbortSignal;
  readonly formContext: Context;
}

type RuleFunction<Context, Result> = (context: FormRuleContext<Context>) => Result | PromiseLike<Result>;

type Computed<Context, Result> = Result | RuleFunction<Context, Result | undefined>;

/** A boolean, a `where` over the form's values, or a function whose result counts if it is truthy. */
type Condition<Context> = boolean | RuleFunction<Context, unknown> | FormWhere<Context>;

/** A function of a column whose type is not known can give anything. */
type ValueRule<Context, Value> =
  RuleValue<Value> | RuleFunction<Context, unknown extends Value ? unknown : RuleValue<Value> | undefined>;

type Falsy = false | 0 | "" | null | undefined;

interface Message<Context> {
  /** By default always. */
  when?: Condition<Context>;
  text: string | RuleFunction<Context, string | Falsy>;
}

interface Notice<Context> extends Message<Context> {
  /** By default "INFO". */
  level?: "ERROR" | "WARNING" | "INFO";
}

interface Optional {
  /** Passes over a rule that names something that this form lacks. */
  optional?: boolean;
}

interface PartRules<Context> extends Optional {
  visible?: Condition<Context>;
}

interface ControlRules<Context> extends PartRules<Context> {
  disabled?: Condition<Context>;
}

interface ColumnRules<Context, Value> extends ControlRules<Context> {
  /** It does not hold while a rule hides the column. A function can also give "recommended". */
  required?: Condition<Context> | "recommended";
  /** Empties the column when a change hides it, or its section or tab. */
  clearWhenHidden?: boolean;
  /** A message that shows on the control and blocks the save. */
  error?: Message<Context> | RuleFunction<Context, string | Falsy>;
  /** The options that a choice offers. Null or undefined offers them all. */
  options?: Computed<Context, readonly OptionOf<Value>[] | null>;
  /** Set when an input changes, and on a new row if the column is empty. Undefined leaves the column alone. */
  value?: ValueRule<Context, Value>;
  /** For an empty column of a new row. */
  default?: ValueRule<Context, Value>;
}

export interface FormRules<Context = Xrm.FormContext> extends Optional {
  formContext: Context;
  columns?: { [Name in ColumnName<Context>]?: ColumnRules<Context, ValueOf<Context, Name>> };
  /** Subgrids, quick views and frames, or one of a column's several controls. */
  controls?: { [Name in ControlName<Context>]?: ControlRules<Context> };
  sections?: { [Name in SectionName<Context>]?: PartRules<Context> };
  tabs?: { [Name in TabName<Context>]?: PartRules<Context> };
  /** The whole form. */
  disabled?: Condition<Context>;
  notices?: readonly Notice<Context>[];
  /** Milliseconds after which an async rule has failed. By default 30,000. */
  timeout?: number;
  /** Called when a rule fails, after the failure has been shown on the form. */
  onError?: (error: unknown) => void;
}

export interface AppliedRules {
  /** Resolves when no rule is running. It never rejects. */
  settled(): Promise<void>;
  /** Runs every rule again, for inputs that the form does not report. Resolves as `settled` does. */
  refresh(): Promise<void>;
  /** Stops the rules and gives back the states that they set. Values stay. */
  dispose(): void;
}
