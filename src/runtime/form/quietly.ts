/** Runs `step` at once and drops its failure, for where nobody is left to tell: the form may have closed. */
export async function quietly(step: () => unknown): Promise<void> {
  try {
    await step();
  } catch {
    // Each caller says why this is safe.
  }
}
