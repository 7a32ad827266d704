/** A mistake that the user can mend. The command prints its message alone, without a stack. */
export class UserError extends Error {
  override readonly name = "UserError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Runs code that fails only on bad input, and makes its error the user's to mend. */
export function blamingUser<Value>(work: () => Value, source?: string): Value {
  try {
    return work();
  } catch (cause) {
    throw new UserError(source ? `${source}: ${messageOf(cause)}` : messageOf(cause), { cause });
  }
}
