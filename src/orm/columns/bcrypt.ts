// Hashes that other software left in the table. They are checked, and never made.

/** A cost above 16 would take minutes to check. */
const HASH = /^\$2[aby]\$(?:0[4-9]|1[0-6])\$[./A-Za-z\d]{53}$/;
const BYTES_READ = 72;

export function isBcryptHash(value: unknown): value is string {
  return typeof value === 'string' && HASH.test(value);
}

export async function matchesBcrypt(text: string, hash: string): Promise<boolean> {
  const { compare } = await import('bcryptjs');
  return compare(text, hash);
}

/** Bcrypt reads only the start of a long text, so a match does not prove that the rest is right. */
export function isProvedByBcrypt(text: string): boolean {
  return Buffer.byteLength(text) < BYTES_READ && !text.includes('\0');
}
