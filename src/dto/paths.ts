/** One key of input. What every object inherits, such as `constructor`, is not input. */
export function readKey(source: unknown, key: string): unknown {
  if (typeof source !== 'object' || source === null) return undefined;
  if (key in Object.prototype && !Object.hasOwn(source, key)) return undefined;
  return (source as Record<string, unknown>)[key];
}

export function readPath(source: unknown, path: readonly string[]): unknown {
  return path.reduce(readKey, source);
}
