const TIME = /^(?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d{1,6})?)?$|^24:00(?::00)?$/;

export function encodeTime(value: unknown): string | undefined {
  return typeof value === 'string' && TIME.test(value) ? decodeTime(value) : undefined;
}

/** One spelling, whatever the precision of the column: seconds always, and no trailing zeros. */
export function decodeTime(stored: unknown): string {
  const text = String(stored);
  return text.length === 'HH:MM'.length
    ? `${text}:00`
    : text.replace(/\.0*$|(\.\d*[1-9])0+$/, '$1');
}
