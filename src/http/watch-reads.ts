/** Tells `onRead` which name is read from `target`, or undefined when all may be. */
export function watchReads<T extends object>(
  target: T,
  onRead: (name: string | undefined) => void,
): T {
  const note = (name?: string | symbol): void =>
    onRead(typeof name === 'string' ? name : undefined);
  return new Proxy(target, {
    get(object, name) {
      note(name);
      return Reflect.get(object, name);
    },
    has(object, name) {
      note(name);
      return Reflect.has(object, name);
    },
    getOwnPropertyDescriptor(object, name) {
      note(name);
      return Reflect.getOwnPropertyDescriptor(object, name);
    },
    ownKeys(object) {
      note();
      return Reflect.ownKeys(object);
    },
  });
}
