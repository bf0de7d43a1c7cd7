/** One key of input. What every object inherits, such as `constructor`, is not input. */
export function readKey(source: unknown, key: string): unknown {
  if (typeof source !== 'object' || source === null) return undefined;
  if (source instanceof Map && source.has(key)) return source.get(key);
  if (key in Object.prototype && !Object.hasOwn(source, key)) return undefined;
  return (source as Record<string, unknown>)[key];
}

export function readPath(source: unknown, path: readonly string[]): unknown {
  return path.reduce(readKey, source);
}

/** A Map as the object that it stands for. Keys that no field could have are left out. */
export function fromMap<T>(input: T): T | Record<string, unknown> {
  if (!(input instanceof Map)) return input;
  return Object.fromEntries([...input].filter(([key]) => /^(?:string|number)$/.test(typeof key)));
}
