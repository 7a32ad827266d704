/**
 * Every web resource has its own copy of the library, and they all get the same value for a name. So it holds plain
 * data and functions, and its name ends in the number of their shape.
 */
export function sharedByCopies<Value>(name: string, create: () => Value): Value {
  const shared = globalThis as unknown as Record<symbol, Value | undefined>;
  return (shared[Symbol.for(`formwright.${name}`)] ??= create());
}
