const BOOLEAN_WORDS = new Map<string, boolean>([
  ...['true', 'yes', 'on', '1'].map((word) => [word, true] as const),
  ...['false', 'no', 'off', '0'].map((word) => [word, false] as const),
]);

const DECIMAL = /^[+-]?(?:\d+(?:\.\d+)?|\.\d+)$/;
const SIZE = /^(\d+(?:\.\d+)?) ?(?:([kmg])i?)?b?$/i;

/** `true`, `yes`, `on`, `1` and their opposites, in any letter case. */
export function parseBoolean(text: string): boolean | undefined {
  return text.length > 'false'.length ? undefined : BOOLEAN_WORDS.get(text.toLowerCase());
}

/** Plain decimal notation only: `Number` would also take `""`, `0x10` and `Infinity`. */
export function parseDecimal(text: string): number | undefined {
  const value = DECIMAL.test(text) ? Number(text) : Number.NaN;
  return Number.isFinite(value) ? value : undefined;
}

/** A count of bytes, or `512kb`, `10 MB`, `1g`, in steps of 1024. */
export function parseSize(text: string): number | undefined {
  const [, amount, unit] = SIZE.exec(text) ?? [];
  if (amount === undefined) return undefined;
  return Math.floor(Number(amount) * 1024 ** (unit ? 'kmg'.indexOf(unit.toLowerCase()) + 1 : 0));
}

export function formatSize(bytes: number): string {
  const step = Math.min(3, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${Number((bytes / 1024 ** step).toFixed(1))} ${['bytes', 'kB', 'MB', 'GB'][step]}`;
}
