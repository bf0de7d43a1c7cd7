/** True for an object literal or a parsed JSON object; false for arrays and class instances. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || prototype === Object.prototype;
}

/** Assigns as data, so that a key named `__proto__` cannot change the prototype. */
export function setOwn(target: object, key: string, value: unknown): void {
  if (key === '__proto__') {
    const descriptor = { value, enumerable: true, writable: true, configurable: true };
    Object.defineProperty(target, key, descriptor);
  } else {
    (target as Record<string, unknown>)[key] = value;
  }
}
