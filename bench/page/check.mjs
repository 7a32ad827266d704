/** Stops the benchmark when a result is wrong. The values are compared as JSON. */
export function expectSame(actual, expected, subject) {
  const [got, wanted] = [actual, expected].map((value) => String(JSON.stringify(value)));
  if (got !== wanted) throw new Error(`${subject}: got ${got.slice(0, 400)}, and not ${wanted.slice(0, 400)}`);
}
