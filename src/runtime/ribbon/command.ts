import { formState } from "../form/form-state.js";
import { quietly } from "../form/quietly.js";
import { holdsSettled } from "../form/waiting-save.js";
import { messageOf } from "../odata/message-of.js";
import { idsIn, readRibbonContext, selectionOf, type RibbonContext } from "./command-context.js";

export interface CommandContext<Context = Xrm.FormContext | undefined> extends RibbonContext<Context> {
  /** Shows the progress indicator with this text. It is closed when the command ends. */
  progress(text: string): void;
}

export interface CommandOptions<Context = Xrm.FormContext | undefined> {
  /** A question to ask first. */
  confirm?: string | ((context: RibbonContext<Context>) => string);
  /** Saves the form first, if it is new or has changes. */
  save?: boolean;
  /** The text of the progress indicator. Leave it out if the command begins with a dialog of its own. */
  progress?: string;
  /** Refreshes the grid, or else the form, after a success. By default true. */
  refresh?: boolean;
}

/** Text that it returns is shown in an alert. */
export type CommandAction<Context = Xrm.FormContext | undefined> = (
  context: CommandContext<Context>,
) => string | void | PromiseLike<string | void>;

/** The app has one progress indicator, which stays for as long as a command is showing it. */
const showingProgress = /* @__PURE__ */ new WeakMap<Xrm.Utility, Set<object>>();

/**
 * Makes the function for a ribbon button. It ignores clicks on the rows that it is running on, and shows a failure in the error dialog.
 * For a button that passes a form, name the form's type: `command<LeadForm>(…)`.
 */
export function command<Context extends Xrm.FormContext | undefined = Xrm.FormContext | undefined>(
  action: CommandAction<Context>,
  options?: CommandOptions<Context>,
): (...parameters: unknown[]) => Promise<void>;
export function command(
  action: CommandAction,
  options: CommandOptions = {},
): (...parameters: unknown[]) => Promise<void> {
  const running = new Set<string>();
  return async (...parameters) => {
    let subject = "";
    let report: () => PromiseLike<unknown> | undefined;
    try {
      subject = subjectOf(parameters);
      if (running.has(subject)) return;
      running.add(subject);
      const text = await run(action, options, parameters);
      report = () => (typeof text === "string" && text ? Xrm.Navigation.openAlertDialog({ text }) : undefined);
    } catch (error) {
      const { reason = messageOf(error), stack } = (error ?? {}) as { reason?: string; stack?: string };
      report = () => Xrm.Navigation.openErrorDialog({ message: reason, details: stack });
    }
    running.delete(subject);
    await report();
  };
}

/** The same text for two clicks that are about the same rows. */
function subjectOf(parameters: unknown[]): string {
  const selection = selectionOf(parameters);
  if (Array.isArray(selection))
    return idsIn(selection.map((row) => row.id))
      .sort()
      .join();
  const { formContext } = readRibbonContext(parameters);
  if (selection || !formContext) return idsIn(parameters).sort().join();
  // A new row gets its id while the command runs, so the form keeps the name that it had at the first click.
  const id = formContext.data.entity.getId();
  const first = formState(formContext, "command", () => ({ id, name: idsIn([id])[0] ?? `new ${Math.random()}` }));
  first.id ||= id;
  return first.id === id ? first.name : idsIn([id]).join();
}

async function run(action: CommandAction, options: CommandOptions, parameters: unknown[]): Promise<string | void> {
  const { confirm: question, save, refresh = true } = options;
  let context = readRibbonContext(parameters);
  const { formContext } = context;
  const isOnGrid = selectionOf(parameters) !== undefined;
  if (question) {
    const text = typeof question === "string" ? question : question(context);
    if (!(await Xrm.Navigation.openConfirmDialog({ text })).confirmed) return;
  }
  if (save && formContext && isUnsaved(formContext)) {
    await saveForm(formContext);
    // A new row now has its id. A subgrid is not asked again, since the save may have emptied its selection.
    if (!isOnGrid) context = readRibbonContext(parameters);
  }

  let showing: Set<object> | undefined;
  let hasEnded = false;
  const progress = (text: string): void => {
    // Nothing would close the indicator again, and it blocks the whole app.
    if (hasEnded) return;
    showing = showingProgress.get(Xrm.Utility) ?? new Set();
    showingProgress.set(Xrm.Utility, showing.add(context));
    Xrm.Utility.showProgressIndicator(text);
  };
  try {
    if (options.progress) progress(options.progress);
    const result = await action(Object.assign(context, { progress }));
    // The command may have deleted the row or left the page. It has succeeded, and an error would invite a repeat.
    if (refresh) await quietly(() => refreshPlace(context));
    return result;
  } finally {
    hasEnded = true;
    if (showing?.delete(context) && !showing.size) Xrm.Utility.closeProgressIndicator();
  }
}

function isUnsaved({ data }: Xrm.FormContext): boolean {
  return data.entity.getIsDirty() || !data.entity.getId();
}

/** A save that a handler has prevented can resolve all the same. The handler that is added last sees that. */
async function saveForm(formContext: Xrm.FormContext): Promise<void> {
  const { data } = formContext;
  // A save that a filter or a rule holds back would go on later, and without the command.
  await holdsSettled(formContext);
  let isPrevented = false;
  const onSave = (context: Xrm.Events.SaveEventContext): void => {
    isPrevented = context.getEventArgs().isDefaultPrevented();
  };
  data.entity.addOnSave(onSave);
  try {
    await data.save();
  } finally {
    data.entity.removeOnSave(onSave);
  }
  if (isPrevented || !data.entity.getId()) throw new Error("The form was not saved");
}

async function refreshPlace({ formContext, gridContext }: RibbonContext): Promise<void> {
  if (gridContext) gridContext.refresh();
  // A refresh would drop what the user has typed.
  else if (formContext && !isUnsaved(formContext)) await formContext.data.refresh(false);
}
