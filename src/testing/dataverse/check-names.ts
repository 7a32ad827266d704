export function checkNames(owner: string, given: object, known: string[]): void {
  const unknown = Object.keys(given).find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`${owner} has no option "${unknown}". It has: ${known.join(", ")}.`);
}
