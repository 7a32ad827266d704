/** The platform rejects with plain objects, and a script can throw anything. */
export function messageOf(error: unknown): string {
  return String((error as Error | null | undefined)?.message ?? error);
}
