/**
 * Call it after a class has extended `String`. That makes V8 keep `String.prototype` as a
 * dictionary, and a loop over `charCodeAt` anywhere in the process takes three times as long.
 * Enumerating an object has its prototypes laid out for speed again.
 */
export function restoreFastStrings(): void {
  for (const _ in Object('')) return;
}
