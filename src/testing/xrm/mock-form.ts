import type { Lookup } from "../dataverse/door.js";

/** A function of a form script. It gets the execution context. */
export type FormHandler = (context: never) => unknown;

export interface VerbOptions {
  /** With false, the verb does not wait for requests in flight, so that a test can look at a form at work. */
  wait?: boolean;
}

export interface SaveOptions extends VerbOptions {
  /** What `getSaveMode()` gives. By default 1; 2 is save and close, 70 is autosave. */
  mode?: number;
}

export type SaveResult =
  | { saved: true; id: string }
  | {
      saved: false;
      /** "prevented" is by an OnSave handler, "invalid" by `setIsValid`, "refused" by the organisation. */
      reason: "prevented" | "required" | "notification" | "invalid" | "read-only" | "refused";
      message: string;
    };

/** "success", or the platform's word for why a process flow stayed as it was. */
export type MoveResult =
  | "success"
  | "stageGate"
  | "end"
  | "beginning"
  | "crossEntity"
  | "unreachable"
  | "invalid"
  | "dirtyForm"
  | "preventDefault";

export interface FormNotification {
  id: string;
  message: string;
  level: "ERROR" | "WARNING" | "INFO" | "SUCCESS" | "RECOMMENDATION";
  /** The control that shows it. Absent for a notification of the form or the app. */
  control?: string;
}

export interface CustomFilter {
  xml: string;
  /** The one table that it applies to. Absent if it applies to every target. */
  table?: string;
}

/** What a lookup's PreSearch handlers asked for. */
export interface LookupSearch {
  control: string;
  filters: CustomFilter[];
  /** The FetchXML of the custom view in use. */
  view?: string;
}

export interface PickedFile {
  name: string;
  content: string | Uint8Array;
  mimeType?: string;
}

/** The dialogs that need an answer, and what each takes. An empty array cancels. */
export interface DialogAnswers {
  confirm: boolean;
  pickFile: PickedFile | readonly PickedFile[];
  lookupObjects: Lookup | readonly Lookup[];
  /** Of a quick create form: the row that the user saved. */
  openForm: Lookup | readonly Lookup[];
}

/** A dialog that a script opened, or a place to which it navigated. */
export interface ShownDialog {
  type: keyof DialogAnswers | "alert" | "error" | "navigateTo" | "openUrl" | "openFile" | "openWebResource";
  /** Its text or message, or where it leads. */
  text: string;
  /** What the script passed. */
  options: Readonly<Record<string, unknown>>;
}

/** The name of a value that the platform supplies, such as "PrimaryControl", or a literal. */
export type CommandParameter = string | { value: string | number | boolean };

export interface CommandOptions extends VerbOptions {
  /** For a function. By default "PrimaryControl" on a form and "SelectedControl" on a grid. */
  parameters?: readonly CommandParameter[];
}

export interface CommandBar {
  /** Clicks a button of the ribbon, by label, id or command id, or calls a function as its action. */
  run(command: string | ((...parameters: never[]) => unknown), options?: CommandOptions): Promise<void>;
  /** Evaluates a button's rules, an enable rule by id, or a function as one. Not resolved after 10 s is false. */
  isEnabled(rule: string | ((...parameters: never[]) => unknown), options?: CommandOptions): Promise<boolean>;
}

export interface MockGrid extends CommandBar {
  readonly gridContext: Xrm.Controls.GridControl;
  /** How often a script has refreshed it. */
  readonly refreshes: number;
  /** Its rows, each with the text that it shows in each column of the view. */
  readonly rows: (Lookup & { cells: Record<string, string> })[];
  /** Ticks these rows and no others. One alone fires OnRecordSelect. */
  select(rows: Lookup | readonly Lookup[]): MockGrid;
  /** Enters a value in a cell of an editable grid, and fires the grid's OnChange. */
  change(row: Lookup, column: string, value: unknown, options?: VerbOptions): Promise<void>;
  /** Fires the grid's OnSave for each changed row, and saves it. */
  save(options?: VerbOptions): Promise<SaveResult[]>;
}

export interface MockForm extends CommandBar {
  readonly formContext: Xrm.FormContext;
  readonly Xrm: Xrm.XrmStatic;
  /** What the form, its controls and the app show now. */
  readonly notifications: FormNotification[];
  /** Every dialog so far, oldest first. */
  readonly dialogs: readonly ShownDialog[];
  /** The progress indicator's text, or null while it is closed. */
  readonly progress: string | null;
  /** Every text that the progress indicator has shown. */
  readonly progressMessages: readonly string[];
  /** What handlers, commands and rules have thrown or rejected with. */
  readonly errors: readonly unknown[];
  /** Calls that the platform ignores in silence, such as `addCustomFilter` after an `await`. */
  readonly warnings: readonly string[];
  readonly lastSearch: LookupSearch | undefined;
  /** How often a script has refreshed the form's data. */
  readonly refreshes: number;
  /** How often a script has refreshed the ribbon. */
  readonly ribbonRefreshes: number;
  readonly closed: boolean;

  /** Fires OnLoad, with `handler` added to it. A second call fires it again. */
  load(handler?: FormHandler, options?: VerbOptions): Promise<void>;
  /** Enters a value as a user does, and fires OnChange. A choice also takes its label. */
  change(control: string, value: unknown, options?: VerbOptions): Promise<void>;
  /** Fires PreSearch and gives the rows that the lookup offers now. It never waits for a script's requests. */
  search(control: string, text?: string): Promise<Lookup[]>;
  /** Fires PreSearch and gives the filters alone. It needs no organisation. */
  preSearch(control: string): CustomFilter[];
  /** Searches, and chooses the offered row of that name. */
  pick(control: string, name: string, options?: VerbOptions): Promise<void>;
  save(options?: SaveOptions): Promise<SaveResult>;
  /** Reads the row again, and drops unsaved changes. */
  refresh(options?: VerbOptions): Promise<void>;
  selectTab(name: string, options?: VerbOptions): Promise<void>;
  /** Clicks a row in a lookup, by default its first, and fires OnLookupTagClick. */
  clickTag(control: string, name?: string, options?: VerbOptions): Promise<void>;
  /** Runs the actions of the notification that a control shows, or of the app's notification with that id. */
  applyNotification(control: string, options?: VerbOptions): Promise<void>;
  /** Moves the process flow to the "next" or "previous" stage, or back to one by name. It saves the form. */
  moveStage(to: string, options?: VerbOptions): Promise<MoveResult>;
  /** Opens a stage of the process flow without making it the active one. */
  selectStage(name: string, options?: VerbOptions): Promise<void>;
  /** Finishes, abandons or reactivates the process flow. */
  setFlowStatus(status: "active" | "aborted" | "finished", options?: VerbOptions): Promise<MoveResult>;
  /** Leaves without saving. A script that is still at work then reads null from every attribute. */
  close(): void;
  /** Answers the next dialog of that type. With a promise, the dialog stays open until it resolves. */
  answer<Type extends keyof DialogAnswers>(
    type: Type,
    answer: DialogAnswers[Type] | Promise<DialogAnswers[Type]>,
  ): void;
  /** Resolves when scripts have nothing left to do but wait for a timer, a held request or an open dialog. */
  settled(): Promise<void>;
  /** Sets the globals `Xrm` and `fetch` until the function that it returns is called. Verbs do so while they run. */
  install(): () => void;

  /** Like `getAttribute`, but a wrong name throws and lists the right ones. */
  attribute<T extends Xrm.Attributes.Attribute = Xrm.Attributes.Attribute>(name: string): T;
  /** Like `getControl`, but a wrong name throws and lists the right ones. */
  control<T extends Xrm.Controls.Control = Xrm.Controls.StandardControl>(name: string): T;
  subgrid(name: string): MockGrid;
  /** The list page of a table, by default of the form's. */
  mainGrid(table?: string): MockGrid;
}
