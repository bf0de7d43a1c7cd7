export interface JsonLimits {
  readonly max_depth: number;
  readonly max_array_length: number;
  readonly max_values: number;
}

const [QUOTE, BACKSLASH, COMMA, OPEN_LIST, CLOSE_LIST, OPEN_MAP, CLOSE_MAP] =
  Buffer.from('"\\,[]{}');

/**
 * Counts the values inside JSON text, or names the first limit that it passes. It comes before the
 * parser, which can take sixty bytes of memory for three of text.
 */
export function measureJson(text: string, limits: JsonLimits): number | keyof JsonLimits {
  const enclosing: number[] = [];
  let itemsLeft = Infinity;
  let values = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === QUOTE) {
      for (index++; index < text.length && text.charCodeAt(index) !== QUOTE; index++) {
        if (text.charCodeAt(index) === BACKSLASH) index++;
      }
    } else if (code === COMMA) {
      if (--itemsLeft <= 0) return 'max_array_length';
      if (++values > limits.max_values) return 'max_values';
    } else if (code === OPEN_LIST || code === OPEN_MAP) {
      if (enclosing.push(itemsLeft) > limits.max_depth) return 'max_depth';
      itemsLeft = code === OPEN_LIST ? limits.max_array_length : Infinity;
      if (!closes(text.charCodeAt(index + 1)) && ++values > limits.max_values) return 'max_values';
    } else if (closes(code)) {
      itemsLeft = enclosing.pop() ?? Infinity;
    }
  }
  return values;
}

function closes(code: number): boolean {
  return code === CLOSE_LIST || code === CLOSE_MAP;
}
