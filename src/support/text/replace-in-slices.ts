export const SLICE_LENGTH = 65_536;

/**
 * `text.replace` for a pattern of single characters or CRLF. The engine holds all matches at once,
 * which for megabytes of `<` is many times the size of the result.
 */
export function replaceInSlices(
  text: string,
  pattern: RegExp,
  substitute: (match: string) => string,
): string {
  if (text.length <= SLICE_LENGTH) return text.replace(pattern, substitute);
  let result = '';
  for (let start = 0; start < text.length; ) {
    let end = start + SLICE_LENGTH;
    if (/^(?:\r\n|[\ud800-\udbff][\udc00-\udfff])$/.test(text.slice(end - 1, end + 1))) end++;
    result += text.slice(start, end).replace(pattern, substitute);
    start = end;
  }
  return result;
}
