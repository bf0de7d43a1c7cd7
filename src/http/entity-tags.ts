/** Apache and Caddy add the encoding to the tag of what they compress, and get it back so. */
const ENCODING = /-(?:gzip|br|deflate|zstd)"$/;

/** The tags of an `If-None-Match`, as they may have left here. It compares weak ones as strong. */
export function tagsIn(header: string): string[] {
  const sent = header.replaceAll('W/"', '"').match(/"[^"]*"|[^\s",]+/g) ?? [];
  return sent.flatMap((tag) => [tag, tag.replace(ENCODING, '"')]);
}

export function isAmong(etag: string, header: string): boolean {
  const tags = tagsIn(header);
  return tags.includes('*') || tags.includes(etag.replace(/^W\//, ''));
}
