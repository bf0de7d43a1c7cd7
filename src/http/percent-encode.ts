/** Encodes every byte of `text`. Unlike `encodeURIComponent`, it survives a lone surrogate. */
export function percentEncode(text: string): string {
  return Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&');
}
