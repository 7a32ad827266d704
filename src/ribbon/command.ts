import { messageOf } from "../odata/message-of.js";
import { readRibbonContext, type RibbonContext } from "./command-context.js";

export interface CommandContext extends RibbonContext {
  /** Shows the progress indicator with this text. It is closed when the command ends. */
  progress(text: string): void;
}

export interface CommandOptions {
  /** A question to ask first. */
  confirm?: string | ((context: RibbonContext) => string);
  /** Saves the form first, if it is new or has changes. */
  save?: boolean;
  /** The text of the progress indicator. Leave it out if the command begins with a dialog of its own. */
  progress?: string;
  /** Refreshes the grid, or else the form, after a success. By default true. */
  refresh?: boolean;
}

/** Text that it returns is shown in an alert. */
export type CommandAction = (context: CommandContext) => string | void | PromiseLike<string | void>;

/** Makes the function for a ribbon button. It ignores clicks while it runs, and shows a failure in the error dialog. */
export function command(
  action: CommandAction,
  options: CommandOptions = {},
): (...parameters: unknown[]) => Promise<void> {
  let isRunning = false;
  return async (...parameters) => {
    if (isRunning) return;
    isRunning = true;
    let report: () => PromiseLike<unknown> | undefined;
    try {
      const text = await run(action, options, parameters);
      report = () => (typeof text === "string" && text ? Xrm.Navigation.openAlertDialog({ text }) : undefined);
    } catch (error) {
      const { reason = messageOf(error), stack } = (error ?? {}) as { reason?: string; stack?: string };
      report = () => Xrm.Navigation.openErrorDialog({ message: reason, details: stack });
    }
    isRunning = false;
    await report();
  };
}

async function run(action: CommandAction, options: CommandOptions, parameters: unknown[]): Promise<string | void> {
  const { confirm: question, save, refresh = true } = options;
  const { formContext, gridContext } = readRibbonContext(parameters);
  if (question) {
    const text = typeof question === "string" ? question : question(readRibbonContext(parameters));
    if (!(await Xrm.Navigation.openConfirmDialog({ text })).confirmed) return;
  }
  const isUnsaved = (form: Xrm.FormContext): boolean => form.data.entity.getIsDirty() || !form.data.entity.getId();
  if (save && formContext && isUnsaved(formContext)) {
    await formContext.data.save();
    // A save that a handler has prevented can resolve all the same.
    if (!formContext.data.entity.getId()) throw new Error("The form was not saved");
  }

  let isShown = false;
  let hasEnded = false;
  const progress = (text: string): void => {
    // Nothing would close the indicator again, and it blocks the whole app.
    if (hasEnded) return;
    isShown = true;
    Xrm.Utility.showProgressIndicator(text);
  };
  try {
    if (options.progress) progress(options.progress);
    const result = await action({ ...readRibbonContext(parameters), progress });
    if (refresh && gridContext) gridContext.refresh();
    // A refresh would drop what the user has typed.
    else if (refresh && formContext && !isUnsaved(formContext)) await formContext.data.refresh(false);
    return result;
  } finally {
    hasEnded = true;
    if (isShown) Xrm.Utility.closeProgressIndicator();
  }
}
