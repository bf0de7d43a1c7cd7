/** Encodes every byte of `text`. Unlike `encodeURIComponent`, it survives a lone surrogate. */
export function percentEncode(text: string): string {
  return Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&');
}

/** RFC 3986, section 6.2.2.2: a letter, a digit or one of `-._~` is the same, escaped or not. */
export function withoutNeedlessEscapes(path: string): string {
  return path.includes('%')
    ? path.replace(/%(?:2[de]|3\d|[46][1-9a-f]|[57][\da]|5f|7e)/gi, decodeURIComponent)
    : path;
}
