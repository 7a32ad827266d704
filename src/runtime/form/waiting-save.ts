import { messageOf } from "../odata/message-of.js";
import { formState } from "./form-state.js";
import { quietly } from "./quietly.js";
import { AUTOSAVE, guardSaves, sayNotSaved, type SaveGuard } from "./save-gate.js";

/** Work that may yet change or refuse a value. */
export interface SaveHold {
  /** What the user is told that the save waits for. */
  readonly label: string;
  isPending(): boolean;
  /** Resolves when it is worth asking `isPending` again. A rejection stops the save, and is shown as the reason. */
  settled(): PromiseLike<unknown>;
}

interface Queue {
  readonly holds: Set<SaveHold>;
  readonly guard: SaveGuard;
  /** The save that is to go on. A later one takes its place, unless that would leave the form open. */
  waiting?: WaitingSave;
}

interface WaitingSave {
  readonly mode: number;
  /** How often it has been held. */
  readonly round: number;
  hasGoneOn?: boolean;
  /** Once Save and Close or Save and New has been asked for again: tells it that another save has come in between. */
  onOvertaken?: () => void;
}

const SAVE = 1;
/** By save mode. `data.save` only tells handlers of a mode, and does not act on it. No script can repeat the others. */
const ACTIONS: Record<number, Xrm.EntitySaveMode> = { 2: "saveandclose", 59: "saveandnew" };
const SAVING_IN_PROGRESS = 0x83215603;
const RETRY_DELAY = 100;
/** An OnSave handler that changes an input each time would keep a save going round for ever. */
const MOST_ROUNDS = 5;

/**
 * While `hold` is pending, a save waits, and then goes on in its own mode. Returns a function that ends this.
 * Calling it again with the same hold only puts the form's OnSave handler behind those that were added since.
 */
export function holdSaves(formContext: Xrm.FormContext, hold: SaveHold): () => void {
  const { holds, guard } = queueOf(formContext);
  const unguard = guardSaves(formContext, guard);
  holds.add(hold);
  return () => {
    holds.delete(hold);
    if (!holds.size) unguard();
  };
}

/** Resolves when nothing holds a save. One hold can start another, as along a chain of lookups. */
export async function holdsSettled(formContext: Xrm.FormContext): Promise<void> {
  const queue = queueOf(formContext);
  for (let hold = pendingHold(queue); hold; hold = pendingHold(queue)) await hold.settled();
}

function queueOf(formContext: Xrm.FormContext): Queue {
  return formState<Queue>(formContext, "saves", () => ({
    holds: new Set(),
    guard: (mode, isPrevented) => (isPrevented ? void onPrevented(formContext, mode) : onSave(formContext, mode)),
  }));
}

function pendingHold({ holds }: Queue): SaveHold | undefined {
  return [...holds].find((hold) => hold.isPending());
}

function onSave(formContext: Xrm.FormContext, mode: number): string | undefined {
  const queue = queueOf(formContext);
  const hold = pendingHold(queue);
  const { waiting } = queue;
  // Behind a slow handler saves arrive in any order, and a plain one may be a script's. Leaving saves for both.
  if (waiting && ACTIONS[waiting.mode] && (mode === SAVE || mode === AUTOSAVE)) {
    waiting.onOvertaken?.();
    return hold && `waiting for ${hold.label}.`;
  }
  if (mode === AUTOSAVE) return hold?.label;
  const round = waiting?.hasGoneOn ? waiting.round + 1 : 1;
  queue.waiting = undefined;
  if (!hold) return undefined;
  if ((mode !== SAVE && !ACTIONS[mode]) || round > MOST_ROUNDS) {
    // A check that has failed starts again, to be done by the next try. It shows its own failure.
    void quietly(() => holdsSettled(formContext));
    return `${hold.label} was still being checked. Try again.`;
  }
  const save = (queue.waiting = { mode, round });
  // The form may have closed by then.
  void quietly(() => goOn(formContext, queue, save));
  return `waiting for ${hold.label}.`;
}

/** Another handler has stopped a save. If that was the repeated one, it is not tried again. */
function onPrevented(formContext: Xrm.FormContext, mode: number): void {
  const queue = queueOf(formContext);
  if (!queue.waiting?.onOvertaken) return;
  if (queue.waiting.mode === mode) queue.waiting = undefined;
  else queue.waiting.onOvertaken();
}

async function goOn(formContext: Xrm.FormContext, queue: Queue, save: WaitingSave): Promise<void> {
  try {
    await holdsSettled(formContext);
    if (queue.waiting !== save) return;
    save.hasGoneOn = true;
    await repeat(formContext, queue, save);
  } catch (error) {
    if (queue.waiting && queue.waiting !== save) return;
    save.hasGoneOn = false;
    // The platform takes one save at a time, and no event tells when one that was prevented has ended.
    const isTooSoon = (error as { errorCode?: number } | undefined)?.errorCode === SAVING_IN_PROGRESS;
    if (isTooSoon) return void setTimeout(() => quietly(() => goOn(formContext, queue, save)), RETRY_DELAY);
    queue.waiting = undefined;
    sayNotSaved(formContext, messageOf(error));
  }
}

async function repeat(formContext: Xrm.FormContext, queue: Queue, save: WaitingSave): Promise<unknown> {
  const { data } = formContext;
  const action = ACTIONS[save.mode];
  // The gate takes this down as the save passes. A plain save of a form without changes never gets there.
  sayNotSaved(formContext, Boolean(action || data.getIsDirty()) && "check the form, and save again.");
  if (!action) return data.save();
  // The platform will stop it before OnSave, and the next save is the user's own choice.
  if (!data.isValid()) queue.waiting = undefined;
  // `entity.save` does not tell when it is refused during another save. That shows only as the other one goes by.
  return new Promise((resolve, reject) => {
    const onOvertaken = (): void => {
      data.entity.removeOnPostSave(onPostSave);
      reject(Object.assign(new Error("Saving in progress"), { errorCode: SAVING_IN_PROGRESS }));
    };
    const onPostSave = (context: Xrm.Events.PostSaveEventContext): void => {
      data.entity.removeOnPostSave(onPostSave);
      const event = context.getEventArgs();
      if (!event.getIsSaveSuccess()) reject(new Error(messageOf(event.getSaveErrorInfo())));
      else if (queue.waiting === save) onOvertaken();
      else resolve(event);
    };
    save.onOvertaken = onOvertaken;
    data.entity.addOnPostSave(onPostSave);
    data.entity.save(action);
  });
}
